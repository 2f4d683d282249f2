import { appendFileSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { batch, SOON, seq, sh, start, workspace } from './harness.js'
import { EXPECTED, outputAfterKills, UNEVEN } from './killed-output.js'
import { serve } from './server.js'

const RESUMABLE = ['-n', '2', '--checkpoint', 'cp', '--output', 'out']
const CAT = [...RESUMABLE, '--', 'cat']
const fixture = name => readFileSync(new URL(`fixtures/${name}`, import.meta.url))

test('output is appended in input order, and stderr is left where it is', async () => {
  const here = workspace()
  here.write('out', 'earlier\n')
  const command = sh('sleep 0.$((3 - BATCH_INDEX)); cat; echo note >&2')
  const result = await batch(['-n', '2', '-j', '4', '--output', 'out', ...command], seq(8), here)
  expect(result).toMatchObject({ code: 0, stdout: '', stderr: 'note\n'.repeat(4) })
  expect(here.read('out')).toBe(`earlier\n${seq(8)}`)
})

test('the output of failed attempts is left out', async () => {
  const here = workspace()
  const flags = ['--retries', '1', '--retry-delay', '1ms', '--output', 'out']
  await batch([...flags, ...sh('cat; [ $BATCH_ATTEMPT = 2 ]')], seq(3), here)
  expect(here.read('out')).toBe(seq(3))
})

test('output that is too large for memory keeps its order, and leaves no temporary file', async () => {
  const here = workspace()
  const command = sh('read n; [ $n = 1 ] && sleep 0.3; seq "$n"000000 "$n"999999')
  await batch(['-n', '1', '-j', '3', '--output', 'out', ...command], seq(3), here)
  expect(here.read('out') === seq(3_999_999, 1_000_000)).toBe(true)
  expect(here.tempFiles()).toEqual([])
})

test('after kills, the file has the output of each line once, in order', async () => {
  expect(await outputAfterKills(['-a', 'in', '-j', '4', '--checkpoint', 'cp', ...UNEVEN], 4)).toBe(EXPECTED)
})

test.each([
  ['with a checkpoint leaves it and all later ones to the next run', ['--checkpoint', 'cp'], seq(2), seq(6)],
  ['without one writes what was delivered', [], '1\n2\n3\n5\n6\n', `1\n2\n3\n5\n6\n${seq(6)}`],
])('a stop in the middle of a batch %s', async (_, flags, first, second) => {
  const here = workspace()
  const args = ['-n', '2', '-j', '3', '--bisect', '--output', 'out', ...flags]
  const failing = sh('tee part$BATCH_INDEX; ! grep -q 4 part$BATCH_INDEX || { sleep 0.2; false; }')
  expect((await batch([...args, ...failing], seq(6), here)).code).toBe(123)
  expect(here.read('out')).toBe(first)
  await batch([...args, '--', 'cat'], seq(6), here)
  expect(here.read('out')).toBe(second)
})

test("a killed run's checkpoint cuts off what lies beyond it, and says so", async () => {
  const here = workspace()
  here.write('cp', fixture('checkpoint-1-output.json'))
  here.write('out', `earlier\n${seq(4)}5\n6`)
  expect((await batch(CAT, seq(7), here)).stderr).toContain('removed the last 3 bytes of out')
  expect(here.read('out')).toBe(`earlier\n${seq(7)}`)
})

test('a checkpoint that was made without --output resumes, and cuts nothing', async () => {
  const here = workspace()
  here.write('cp', fixture('checkpoint-1.json'))
  here.write('out', 'earlier\n')
  await batch(CAT, seq(5), here)
  expect(here.read('out')).toBe('earlier\n4\n5\n')
})

test('what others append after a run has ended stays', async () => {
  const here = workspace()
  await batch(CAT, seq(2), here)
  appendFileSync(join(here.cwd, 'out'), 'mine\n')
  await batch(CAT, seq(3), here)
  expect(here.read('out')).toBe('1\n2\nmine\n3\n')
})

test.each([
  ['a shorter file', CAT, 'earlier\n', 'which has only 8'],
  ['other content', CAT, seq(99), 'changed or replaced'],
  [
    'another name',
    ['--checkpoint', 'cp', '--output', 'other', '--', 'cat'],
    '',
    'is for the output file out',
  ],
  ['no --output', ['--checkpoint', 'cp', '--', 'cat'], '', 'is for a run with --output'],
])('resuming with %s is refused, and changes nothing', async (_, args, content, message) => {
  const here = workspace()
  here.write('cp', fixture('checkpoint-1-output.json'))
  here.write('out', content)
  const result = await batch(args, seq(7), here)
  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(message) })
  expect([here.read('out'), here.read('cp')]).toEqual([content, `${fixture('checkpoint-1-output.json')}`])
})

test('a file that has replaced one with no output yet is not cut', async () => {
  const here = workspace()
  const { child, result } = start(CAT, here)
  await vi.waitFor(() => expect(here.read('cp')).not.toBe(''), SOON)
  child.kill('SIGKILL')
  await result
  here.write('mine', 'mine\n')
  renameSync(join(here.cwd, 'mine'), join(here.cwd, 'out'))
  expect((await batch(CAT, seq(2), here)).stderr).toContain('changed or replaced')
  expect(here.read('out')).toBe('mine\n')
})

test('a spool keeps the lines whose output cannot be written', async () => {
  const here = workspace()
  const run = (file, input) => batch(['--spool', 'spool', '--output', file, '--', 'cat'], input, here)
  expect(await run('/dev/full', seq(3))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no space'),
  })
  await run('out', '')
  expect(here.read('out')).toBe(seq(3))
})

test('results start on a line of their own', async () => {
  const here = workspace()
  here.write('out', '{"inp')
  const { url } = await serve(() => [200, '[2]'])
  await batch(['--jsonl', '--results', '.', '--output', 'out', '--post', url], '1\n', here)
  expect(here.read('out')).toBe('{"inp\n{"input":1,"result":2}\n')
})

test('a dry run makes no file', async () => {
  const here = workspace()
  expect((await batch(['--dry-run', ...CAT], seq(2), here)).stdout).toContain('cat')
  expect(here.files()).toEqual([])
})

test.each([
  [['--key', '.', ...CAT], '--key takes lines out of input order'],
  [['--key-field', 'a', ...CAT], '--key-field takes lines out of input order'],
  [['--keep-going', ...CAT], 'needs --failed FILE'],
  [['--failed', 'out', ...CAT], 'is also the --failed file'],
  [['--line-buffer', ...CAT], '--line-buffer'],
  [['--checkpoint', 'cp', '--output', '/dev/null', '--', 'cat'], 'needs a regular file'],
  [['--dry-run', '--output', 'out', '--post', 'http://127.0.0.1'], 'needs --results'],
])('%j is refused', async (args, message) => {
  const here = workspace()
  expect(await batch(args, '', here)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
  expect(here.files()).toEqual([])
})
