import { spawnSync } from 'node:child_process'
import { openSync, readFileSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { freePort, OwnRedis } from '../../../testing/redis.js'
import { describeWith, program } from '../../../testing/services.js'
import { SOON, seq, shell } from '../../cli/test/harness.js'
import { BIN, folderWith } from './launch.js'

const page = name => readFileSync(new URL(`../${name}`, import.meta.url), 'utf8')
const [README, REFERENCE] = [page('README.md'), page('REFERENCE.md')]
const [FIRST, SECOND] = Array.from((README + REFERENCE).matchAll(/```ini\n(.*?)```/gs), ([, text]) => text)

test('the scripts of the README and the reference run', async () => {
  const { run } = folderWith({ 'a.ini': FIRST, 'b.ini': SECOND })
  expect(await run(['a.ini'], '{"id":1}\n')).toMatchObject({
    code: 0,
    stdout: '[[{"id":1,"meta":{"id":1}}]]',
    stderr: '',
  })
  expect((await run(['b.ini'], 'id,tags\n1,"a,b"\n')).stdout).toBe('[{"id":"1","tags":["a","b"]}]\n')
})

test('a mistake is exit 2, without waiting for input, and --check reads none', async () => {
  const { start } = folderWith({ 'bad.ini': '[unpack]\n[grup]', 'good.ini': '[unpack]' })
  expect(await start('bad.ini').result).toMatchObject({
    code: 2,
    stderr: "batch-script: bad.ini:2: unknown step 'grup'; did you mean 'group'?\n",
  })
  expect(await start('--check', 'good.ini').result).toMatchObject({ code: 0, stdout: '', stderr: '' })
  for (const args of [[], ['none.ini'], ['--use', 'none', 'good.ini'], ['serve', '.', '--check']])
    expect((await start(...args).result).code).toBe(2)
})

test.runIf(process.platform === 'linux')('a piped stdin stays blocking while a script runs', async () => {
  const { cwd } = folderWith({ 'a.ini': '[unpack]\n[pack]' })
  const feed = 'echo 1; until [ -e seen ]; do sleep 0.02; done'
  const look = 'read -r line; grep ^flags /proc/self/fdinfo/3; touch seen'
  const { stdout } = await shell(`(${feed}) | { "$NODE" "$SCRIPT" a.ini | (${look}); } 3<&0`, {
    cwd,
    env: { SCRIPT: BIN },
  })
  expect(stdout.match(/\d+/g).map(flags => Number.parseInt(flags, 8) & 0o4000)).toEqual([0])
})

test('a script that stops early does not wait for the end of its input', async () => {
  const { child, result } = folderWith({ 'a.ini': '[unpack]\n[shift]\n[pack]' }).start('a.ini')
  child.stdin.write('1\n2\n')
  expect(await result).toMatchObject({ code: 0, stdout: '1\n' })
})

test('an option that would do nothing is refused', async () => {
  const { run } = folderWith({ 'a.ini': '[unpack]' })
  for (const args of [
    ['work', '.', '--failed', 'bad'],
    ['serve', '.', '--list'],
  ])
    expect(await run(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(args[2]) })
})

test('--failed ends an unfinished last line first, and is never the input', async () => {
  const { run, read, cwd } = folderWith({ 'a.ini': 'errors = collect\n[unpack]', bad: 'old' })
  await run(['a.ini', '--failed', 'bad'], '{oops')
  expect(read('bad')).toMatch(/^old\n\{.*\}\n$/)
  const stdio = [openSync(`${cwd}/bad`, 'r'), 'pipe', 'pipe']
  expect(spawnSync(process.execPath, [BIN, 'a.ini', '--failed', 'bad'], { cwd, stdio }).status).toBe(2)
})

test('big integers go out as their digits', async () => {
  const steps = 'export const big = (_, { emit }) => emit({ id: 2n ** 60n })'
  const { run } = folderWith({ 'a.ini': '[unpack]\n[big]', 'steps.mjs': steps })
  expect((await run(['--use', './steps.mjs', 'a.ini'], '1')).stdout).toBe('{"id":1152921504606846976}\n')
})

test('what validate leaves out as a filter is in --failed, each time, and the exit is 0', async () => {
  const { run, read } = folderWith({ 'a.ini': '[unpack]\n[validate]\ncache = 5\npath = id\nrule = max:9' })
  const long = '{"id":1234567890123456789}'
  const result = await run(['--failed', 'bad', 'a.ini'], `${long}\n{"id":1}\n${long}`)
  expect(result).toMatchObject({ code: 0, stdout: '{"id":1}\n' })
  expect(read('bad').match(/"item":.*(?=})/g)).toEqual([`"item":${long}`, `"item":${long}`])
})

test('a script that forgets to read its input is told so', async () => {
  expect((await folderWith({ 'a.ini': '[dump]' }).run(['a.ini'])).stderr).toContain(
    'a.ini:1: [dump] gets chunks of bytes',
  )
})

test.each([
  ['(n, { emit }) => void setTimeout(emit, 50, n)', 'emit was called after the step was over'],
  ['() => new Promise(() => {})', 'a promise that never settles'],
])('the step %s does not pass for success', async (code, message) => {
  const { run } = folderWith({ 'steps.mjs': `export const lax = ${code}`, 'a.ini': '[lax]' })
  expect(await run(['--use', 'steps.mjs', 'a.ini'], 'x')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  })
})

test('the reference names every step and flag', async () => {
  const { run } = folderWith({})
  const names = (await run(['--list'])).stdout.match(/(?<=^\[)\w+/gm)
  const help = [(await run(['serve', '--help'])).stdout, (await run(['work', '--help'])).stdout].join()
  expect(names.length).toBeGreaterThan(30)
  expect(
    [...names, ...help.match(/--(?!help|version)[a-z-]+/g)].filter(name => !REFERENCE.includes(`\`${name}`)),
  ).toEqual([])
})

test.each([
  ['steps.mjs', 'export const twice = (n, { emit }) => emit(n * 2)'],
  ['steps.mjs', 'export default { twice: { each: (n, { emit }) => emit(n * 2) } }'],
  ['steps.cjs', 'exports.twice = (n, { emit }) => emit(n * 2)'],
])('--use %s: %s', async (name, code) => {
  const { run } = folderWith({ [name]: code, 'a.ini': '[unpack]\n[twice]' })
  expect((await run(['--use', name, 'a.ini'], seq(2))).stdout).toBe('2\n4\n')
  expect((await run(['--use', name, '--list'])).stdout).toContain('[twice]')
})

test('item errors stop the run or are collected, and are exit 123', async () => {
  const { run, read } = folderWith({
    'stop.ini': '[unpack]\n[dump]',
    'on.ini': 'errors = collect\n[unpack]\n[dump]',
  })
  const input = '1\n{oops\n3\n'
  expect(await run(['stop.ini'], input)).toMatchObject({
    code: 123,
    stdout: '[1',
    stderr: expect.stringContaining('Line 2 is not JSON'),
  })
  expect(await run(['on.ini', '--failed', 'failed'], input)).toMatchObject({
    code: 123,
    stdout: '[1,3]',
    stderr: 'batch-script: 1 item has failed\n',
  })
  expect(JSON.parse(read('failed'))).toMatchObject({ step: 'on.ini:2: [unpack]', item: '{oops' })
  expect((await run(['on.ini', '--failed', 'no/such/file'], input)).code).toBe(1)
  expect(await run(['on.ini'], Buffer.from([49, 10, 255]))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('line 2'),
  })
})

test('debug and tracer keep off stdout, and an early end does not wait for the input to end', async () => {
  const { start } = folderWith({
    'a.ini': '[unpack]\n[truncate]\nlength = 2\n[tracer]\nfirst = <\nlast = >\n[debug]\ntext = %d\npath = a',
  })
  const { child, result } = start('a.ini')
  child.stdin.write('{"a":1,"b":2}\n{}\n')
  expect(await result).toMatchObject({
    code: 0,
    stdout: '{"a":1,"b":2}\n{}\n',
    stderr: '<.%d#1 -> { a: 1 }\n.%d#2 -> {}\n>',
  })
})

test('dispatch says that Redis is unreachable, even when errors are collected', async () => {
  const { run } = folderWith(
    { 'a.ini': 'errors = collect\n[unpack]\n[dispatch]\nfile = b' },
    { REDIS_URL: `redis://127.0.0.1:${await freePort()}` },
  )
  expect(await run(['a.ini'], '1')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Cannot reach Redis'),
  })
})

await describeWith(program('redis-server'), () => {
  const server = new OwnRedis()
  beforeAll(() => server.start())
  afterAll(() => server.remove())
  const PARSE = '[exchange]\nvalue = toNumber()'
  const calling = (file, head = '', tail = '') =>
    `${head}\n[unpack]\n[dispatch]\nfile = ${file}\nlength = 7\n${tail}`

  test("dispatch runs a script of the workers' folder, in order, and no other", async () => {
    const env = { REDIS_URL: server.url }
    const remote = folderWith({ 'parse.ini': PARSE, 'lenient.ini': `errors = collect\n${PARSE}` }, env)
    const workers = [1, 2].map(() => remote.start('work', '.', '-j', '2'))
    const local = folderWith(
      {
        'stop.ini': calling('parse.ini'),
        'on.ini': calling('parse', 'errors = collect'),
        'lenient.ini': calling('lenient'),
        'early.ini': calling('parse', '', '[shift]'),
      },
      env,
    )
    expect(await local.run(['stop.ini'], seq(200).replace(/\d+/g, '"$&"'))).toMatchObject({
      code: 0,
      stdout: seq(200),
    })
    expect(await local.run(['early.ini'], seq(200))).toMatchObject({ code: 0, stdout: '1\n' })
    const failing = { code: 123, stderr: expect.stringContaining("parse.ini:1: [exchange] failed on 'x'") }
    expect(await local.run(['stop.ini'], '1\n"x"\n3')).toMatchObject({ ...failing, stdout: '1\n' })
    expect(await local.run(['on.ini'], '1\n"x"\n3')).toMatchObject({ ...failing, stdout: '1\n3\n' })
    const long = await local.run(['lenient.ini'], `"x"\n${seq(100)}`)
    expect(long).toMatchObject({ code: 123, stdout: seq(100) })

    local.write('outside.ini', calling(`${local.cwd}/stop.ini`))
    expect(await local.run(['outside.ini'], '1')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('has no script'),
    })
    for (const { child } of workers) child.kill('SIGTERM')
    expect((await Promise.all(workers.map(({ result }) => result))).map(({ code }) => code)).toEqual([
      143, 143,
    ])
  })
})

test('a script whose output is its input is refused', async () => {
  const { cwd, read } = folderWith({ 'a.ini': '[unpack]\n[pack]', in: '1\n' })
  const { code, stderr } = await shell('batch a.ini <in >>in', { cwd, env: { BIN } })
  expect([code, stderr, read('in')]).toEqual([2, expect.stringContaining('stdout is also the input'), '1\n'])
})

test("another tool's flag is not answered with one that only batch has", async () => {
  expect((await folderWith({}).run(['--joblog', 'x'])).stderr).not.toContain('--log')
})

test('SIGUSR1 opens no debugger', async () => {
  const { child, stdout, result } = folderWith({ 'a.ini': '[unpack]\n[pack]' }).start('a.ini')
  child.stdin.write('1\n')
  await expect.poll(stdout, SOON).toBe('1\n')
  child.kill('SIGUSR1')
  child.stdin.end('2\n')
  expect(await result).toMatchObject({ code: 0, stdout: seq(2), stderr: '' })
})
