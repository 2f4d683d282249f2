import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { batch, SOON, seq, sh, start, workspace } from './harness.js'

const CAT = ['--checkpoint', 'cp', '--', 'cat']

test('only the rest is sent, whatever the batch size', async () => {
  const here = workspace()
  expect(await batch(['-n', '2', ...CAT], seq(5), here)).toMatchObject({ code: 0, stdout: seq(5) })
  expect(await batch(['-n', '3', ...CAT], seq(5), here)).toMatchObject({
    code: 0,
    stdout: '',
    stderr: 'batch: skipping 5 lines that checkpoint cp has as finished\n',
  })
  expect(await batch(CAT, seq(90_000), here)).toMatchObject({ code: 0, stdout: seq(90_000, 6) })
  expect(await batch(CAT, seq(90_001), here)).toMatchObject({ code: 0, stdout: '90001\n' })
  expect(here.files()).toEqual(['cp'])
})

test('a version 1 checkpoint is read', async () => {
  const here = workspace()
  here.write('cp', readFileSync(new URL('fixtures/checkpoint-1.json', import.meta.url)))
  expect(await batch(CAT, seq(5), here)).toMatchObject({ code: 0, stdout: '4\n5\n' })
})

test.each([
  ['a\nb\nc\n', 'c\n'],
  ['a\nb\r\nc\n', 'c\n'],
  ['a\nbc\nd\n', 'bc\nd\n'],
  ['a\nb', ''],
])('after a last line with no newline, %j sends %j', async (input, stdout) => {
  const here = workspace()
  await batch(CAT, 'a\nb', here)
  expect(await batch(CAT, input, here)).toMatchObject({ code: 0, stdout })
})

test('the header is still repeated after a resume', async () => {
  const here = workspace()
  await batch(['--header', ...CAT], 'id\n1\n', here)
  expect((await batch(['--header', ...CAT], 'id\n1\n2\n', here)).stdout).toBe('id\n2\n')
})

test.each([
  ['other input', [], '1\n9\n3\n4\n', text => text, 'other input'],
  ['shorter input', [], '1\n', text => text, 'other input'],
  ['empty input', [], '', text => text, 'other input'],
  ['another delimiter', ['-0'], seq(4), text => text, 'another delimiter'],
  ['a cut file', [], seq(4), text => text.slice(0, 50), 'damaged'],
  ['an empty file', [], seq(4), () => '', 'damaged'],
  ['a changed position', [], seq(9), text => text.replace('"bytes":6', '"bytes":8'), 'other input'],
  ['a later version', [], seq(4), text => text.replace('"version":1', '"version":2'), 'newer batch'],
])('%s is refused before anything runs', async (_, flags, input, change, message) => {
  const here = workspace()
  await batch(CAT, seq(3), here)
  const text = change(here.read('cp'))
  here.write('cp', text)
  expect(await batch([...flags, ...CAT], input, here)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
  expect([here.read('cp'), here.files()]).toEqual([text, ['cp']])
})

test('a checkpoint that cannot be written stops the run before it starts', async () => {
  expect(await batch(['--checkpoint', 'no/cp', '--', 'cat'], 'a\n', workspace())).toMatchObject({
    code: 1,
    stdout: '',
  })
})

test('failed lines are passed only once they are in the --failed file', async () => {
  const here = workspace()
  const picky = ['-n', '1', '--checkpoint', 'cp', '--args', ...sh('[ $1 != 2 ] && echo $1')]
  expect((await batch(['--keep-going', ...picky], seq(3), here)).stdout).toBe('1\n3\n')
  expect((await batch(['--failed', 'bad', ...picky], seq(3), here)).stdout).toBe('3\n')
  expect(await batch(picky, seq(3), here)).toMatchObject({ code: 0, stdout: '' })
  expect(here.read('bad')).toBe('2\n')
})

test('an invalid line that was not saved is not passed', async () => {
  const here = workspace()
  await batch(['--jsonl', '--keep-going', ...CAT], '1\nx\n2\n', here)
  expect(JSON.parse(here.read('cp')).lines).toBe(1)
})

test('--dry-run shows the rest and records nothing', async () => {
  const here = workspace()
  await batch(CAT, seq(2), here)
  expect((await batch(['--dry-run', '--failed', 'bad', ...CAT], seq(4), here)).stdout).toContain('lines 3-4')
  expect((await batch(CAT, seq(4), here)).stdout).toBe('3\n4\n')
  expect(here.files()).toEqual(['cp'])
})

test('a second run is refused; after kill -9, the unfinished first batch runs again', async () => {
  const here = workspace()
  const script = 'if [ $BATCH_INDEX = 0 ]; then while [ -e hold ]; do sleep 0.05; done; else cat; fi'
  here.write('hold', '')
  const first = start(['-n', '1', '-j', '2', '--checkpoint', 'cp', ...sh(script)], here)
  first.child.stdin.write(seq(2))
  await vi.waitFor(() => expect(first.stdout()).toBe('2\n'), SOON)
  expect(await batch(CAT, seq(2), here)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('in use'),
  })
  first.child.kill('SIGKILL')
  await first.result
  expect(await batch(CAT, seq(2), here)).toMatchObject({ code: 0, stdout: seq(2) })
  expect(here.files()).toEqual(['cp', 'hold'])
})
