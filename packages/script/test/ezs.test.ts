import { expect, test } from 'vitest'
import { compileScript } from '../src/index.js'
import { folderWith } from './launch.js'

const ini = text => text.replaceAll(' / ', '\n')

/** For each script of a folder, its warnings from the line number on. */
async function check(scripts, { command = 'work', env = {}, args = [], files = {} } = {}) {
  const named = scripts.map((text, at) => [`s${at}.ini`, ini(text)])
  const { run } = folderWith({ ...Object.fromEntries(named), ...files }, env)
  const { code, stdout, stderr } = await run([command, '.', '--check', ...args])
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: '' })
  const lines = stderr.split('\n')
  return named.map(([name]) => lines.flatMap(line => line.split(`batch-script: ${name}:`).slice(1)))
}

test('--check warns once, at its line, of each thing that ezs reads otherwise', async () => {
  const cases = [
    ['[keep] / path = list.0.id', /^2: warning: list.0.id builds an object.*write \[0\]/],
    ["[assign] / path = 'a.12' / value = 1", /^2: .*write \[12\]/],
    ["[exchange] / value = { a: pick(['b', 'list.0']) }", /^2: .*list.0 builds/],
    ['[validate] / path = list.*.id / rule = required', /^2: .*not a wildcard/],
    ["[assign] / path = a / value = get('list.*').size()", /^3: .*not a wildcard/],
    ['[fromLines] / [truncate] / length = 3', /^2: .*counts items/],
    ['[keep] / path = a / [truncate] / length = 0', /^3: .*keeps nothing/],
    ["[exchange] / value = get('a').trim()", /^1: .*missing field.*\[extract\]/],
    ['[extract] / path = a / path = b', /^1: .*one list/],
    ["[remove] / test = get('a') / test = get('b') / reverse = yes", /^1: .*if any does/],
    ['[time] / [time/transit]', /^1: .*whole run/],
    ['append = pack / [transit]', /^1: .*'append' is only metadata/],
    ['[spawn] / [spawn/keep] / path = a.0', /^3: .*a.0 builds/],
    ['[spawn] / script = "[keep]\\npath = a.0"', /^1: script:2: .*a.0 builds/],
    ['[delegate] / file = s0.ini / [keep] / path = b.1', /^4: .*b.1 builds/],
  ]
  expect(await check(cases.map(([script]) => script))).toEqual(
    cases.map(([, warning]) => [expect.stringMatching(warning)]),
  )
})

test('--check is silent where both agree, or the script says what it means', async () => {
  const scripts = [
    "[keep] / path = list[0].id / path = year['2024'] / path = 2024 / path = ['*'] / path = a*b",
    "[extract] / path = list.0.id / [assign] / path = a / value = get('list.0', 'x.*')",
    "[exchange] / value = get('a', null) / [exchange] / value = [get('a'), get('b')]",
    "[assign] / path = a / value = see get('*') / [truncate] / length = 3",
    "[remove] / test = get('a') / test = get('b') / reverse = no",
    "[concat] / beginWith = [ / endWith = env('NOT_SET_HERE', ']')",
  ]
  expect((await check(scripts)).flat()).toEqual([])
})

test("--check does not take a plugin for the built-in step of its name, and a plugin may be called 'use'", async () => {
  const files = { 'steps.mjs': 'export const truncate = () => {}, use = () => {}' }
  expect(await check(['[use] / [truncate] / path = *'], { files, args: ['--use', 'steps.mjs'] })).toEqual([
    [],
  ])
})

test('serve --check warns of a variable that only a query could have set', async () => {
  const scripts = [
    "[assign] / path = a / value = get('a').append(env('lang', 'en'))",
    "[env] / path = own / value = 1 / [exchange] / value = [env('own'), env('REGION')]",
  ]
  expect(await check(scripts, { command: 'serve', env: { REGION: 'north' } })).toEqual([
    [expect.stringMatching(/^3: warning: env\('lang'\) is not set.*ignores query parameters/)],
    [],
  ])
})

test('a script that --check warns of runs as before, and in silence', async () => {
  const { run } = folderWith({ 'a.ini': ini('[unpack] / [keep] / path = list.0') })
  expect(await run(['--check', 'a.ini'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('a.ini:3: warning:'),
  })
  expect(await run(['a.ini'], '{"list":[7]}')).toMatchObject({
    code: 0,
    stdout: '{"list":{"0":7}}\n',
    stderr: '',
  })
})

test('[use] is a mistake that says what to do', () => {
  expect(() => compileScript('[use]\nplugin = basics\n[CSVParse]')).toThrow(
    /^script:1: .*ezs plugins do not run.*Remove it.*--use MODULE/,
  )
})
