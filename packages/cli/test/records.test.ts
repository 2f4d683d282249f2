import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { batch, JOIN, seq, sh, workspace } from './harness.js'

const CAT = ['--', 'cat']
const BARS = sh('cat; printf "|"')

test('--record-lines never parts a record, and --header-lines repeats several', async () => {
  const { stdout } = await batch(['--header-lines', '2', '--record-lines', '3', '-n', '2', ...JOIN], seq(11))
  expect(stdout).toBe('1 2 3 4 5 6 7 8\n1 2 9 10 11\n')
})

test('a failed record is saved whole, and so is one that the input cuts short', async () => {
  const here = workspace()
  const flags = ['--record-lines', '2', '--bisect', '--failed', 'bad']
  const { code, stderr } = await batch([...flags, ...sh('! grep -qx 4')], seq(7), here)
  expect([code, here.read('bad')]).toEqual([123, '3\n4\n7\n'])
  expect(stderr).toMatch(/failed: lines 3-4.*line 7 starts a record.* 1 of its 2 lines/s)
})

test('--size max lifts the limit', async () => {
  expect((await batch(['--size', 'max', '--args', ...sh('echo $#')], seq(250))).stdout).toBe('250\n')
})

test('--bytes fills each batch of JSON as far as it can', async () => {
  const lines = Array.from({ length: 400 }, (_, n) => (n % 50 ? `é${n}` : `"${n}\\n\t`))
  const { stdout } = await batch(['--json', '--bytes', '700', ...BARS], `${lines.join('\r\n')}\r\n`)
  const batches = stdout
    .split('|')
    .slice(0, -1)
    .map(text => JSON.parse(text))
  const bytes = items => Buffer.byteLength(JSON.stringify(items))
  expect(batches.flat()).toEqual(lines)
  for (const [at, items] of batches.entries()) {
    expect(bytes(items)).toBeLessThanOrEqual(700)
    if (batches[at + 1]) expect(bytes([...items, batches[at + 1][0]])).toBeGreaterThan(700)
  }
})

test('megabytes arrive unchanged through retries, while buffers are used again', async () => {
  const input = seq(700_000)
  const flags = ['-n', '90000', '-j', '2', '-k', '--retries', '1', '--checkpoint', 'cp']
  const here = workspace()
  const { stdout } = await batch(
    [...flags, ...sh('[ $BATCH_INDEX$BATCH_ATTEMPT != 11 ] && cat')],
    input,
    here,
  )
  expect(stdout === input).toBe(true)
  expect(await batch(['--checkpoint', 'cp', ...CAT], `${input}x\n`, here)).toMatchObject({
    code: 0,
    stdout: 'x\n',
  })
})

test.each([[[]], [['-j', '2', '-k']]])('BATCH_INDEX goes on after a resume: %j', async flags => {
  const here = workspace()
  const args = ['-n', '2', '--checkpoint', 'cp', ...flags]
  await batch([...args, ...sh('[ $BATCH_INDEX != 2 ]')], seq(8), here)
  expect(await batch([...args, ...sh('echo $BATCH_INDEX: $(cat)')], seq(8), here)).toMatchObject({
    stdout: '2: 5 6\n3: 7 8\n',
    stderr: expect.stringContaining('skipping 4 lines'),
  })
})

test('a stored checkpoint with a batch count is read', async () => {
  const here = workspace()
  here.write('cp', readFileSync(new URL('fixtures/checkpoint-1-batches.json', import.meta.url)))
  const { stdout } = await batch(['--checkpoint', 'cp', ...sh('echo $BATCH_INDEX: $(cat)')], seq(5), here)
  expect(stdout).toBe('2: 4 5\n')
})

test('a stop does not speak of more input where there is none', async () => {
  const { stderr } = await batch(['--', 'false'], seq(250))
  expect(stderr).toContain('read but not sent: lines 101-250')
  expect(stderr).not.toContain('any input after')
})

test.each([
  [['--header'], 'id,n\r1,a\r2,b\r', 1, "CR, pass -d '\\r'"],
  [['--header'], 'id\0a\0', 1, 'NUL, pass -0'],
  [['--header', '-0'], 'id\na\n', 1, 'LF, leave out -0'],
  [['--json'], 'a\rb\r', 0, "CR, pass -d '\\r'"],
])('with %j, the line ends of %j are named', async (flags, input, code, advice) => {
  expect(await batch([...flags, ...CAT], input)).toMatchObject({
    code,
    stderr: expect.stringContaining(advice),
  })
})

test('-a reads a file, which no other flag may write', async () => {
  const here = workspace()
  here.write('in', seq(3))
  expect(await batch(['-a', 'in', ...JOIN], 'other\n', here)).toMatchObject({ code: 0, stdout: '1 2 3\n' })
  expect(await batch(['-a', 'in', '--failed', 'in', ...CAT], '', here)).toMatchObject({ code: 2 })
  expect(await batch(['-a', 'no', ...CAT], '', here)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('cannot read no'),
  })
})

test.each([
  ['--json', '\n \n"h"\n"a"\n"b"\n', '["\\"h\\"","\\"a\\"","\\"b\\""]'],
  ['--jsonl', '\n"h"\n"a"\n"b"\n', '["h","a","b"]'],
])('with %s, the header is the first line that is not blank', async (flag, input, stdout) => {
  expect(await batch(['--header', flag, 'cat'], input)).toMatchObject({ code: 0, stdout })
})

test('an input that ends within the header is an error', async () => {
  expect(await batch(['--header-lines', '3', 'cat'], 'a\nb\n')).toMatchObject({
    code: 1,
    stderr: 'batch: line 1 starts the header, but the input ends after 2 of its 3 lines\n',
  })
})

test('a run that ends within the first line says that nothing was sent', async () => {
  const { stderr } = await batch(['--max-line', '2', 'cat'], 'abcdef\ng\n')
  expect(stderr).toBe('batch: line 1 is longer than --max-line (2 bytes)\nbatch: no input was sent\n')
})

test('a blank line before the header does not shift the records', async () => {
  const result = await batch(['--header', '--record-lines', '2', '--json', 'cat'], '\nh\n1\n2\n3\n')
  expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('line 1 is blank') })
})
