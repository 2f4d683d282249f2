import { Transcoder } from '@batch/text/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LineSplitter } from '../src/input/lines.js'
import { recordsOf } from '../src/records/span.js'
import { batch, JOIN, SOON, sh, shell, start } from './harness.js'

const CAT = ['--', 'cat']
const utf16 = text => Buffer.from(`\ufeff${text}`, 'utf16le')

test('lines reach stdin byte for byte, and the last one gets its newline', async () => {
  const input = Buffer.concat([Buffer.from([0xe9, 0xff, 0, 10]), Buffer.from('a\u2028b\r\n\n  \nend')])
  const { bytes } = await batch(['-n', '2', ...CAT], input)
  expect(bytes).toEqual(Buffer.concat([input, Buffer.from('\n')]))
  expect((await batch(sh('echo $BATCH_SIZE'), input)).stdout).toBe('5\n')
})

test.each([
  ['UTF-8 with a mark', Buffer.from('\ufeffZoë\n😀\n')],
  ['UTF-16LE', utf16('Zoë\n😀\n')],
  ['UTF-16BE', utf16('Zoë\n😀\n').swap16()],
])('%s arrives as plain UTF-8, wherever it is cut', async (_, input) => {
  expect((await batch(CAT, input)).bytes).toEqual(Buffer.from('Zoë\n😀\n'))
  const transcoder = new Transcoder()
  const pieces = [...input].map(byte => transcoder.push(Buffer.from([byte])))
  expect(Buffer.concat([...pieces, transcoder.end()])).toEqual(Buffer.from('Zoë\n😀\n'))
})

test('input that only starts like a mark is kept', async () => {
  expect((await batch(CAT, Buffer.from([0xef, 0xbb]))).bytes).toEqual(Buffer.from([0xef, 0xbb, 10]))
})

test('a first line shorter than a mark is not held back', async () => {
  const { child, stdout } = start(['-n', '1', ...CAT])
  child.stdin.write('a\n')
  await expect.poll(stdout, SOON).toBe('a\n')
})

test('damaged UTF-16 is an error, never a replacement character', async () => {
  const result = await batch(CAT, utf16('a\nb').subarray(0, -1))
  expect(result).toMatchObject({ code: 1, stdout: 'a\n' })
  expect(result.stderr).toContain('damaged at or after line 2')
})

test.each([
  [['-0'], 'a\nb\0c', 'a\nb\0|c\0|'],
  [['--delimiter', '\\t'], 'a\tb\t', 'a\t|b\t|'],
  [['--delimiter', '→\\x2d'], 'a→-b→c', 'a→-|b→c→-|'],
])('%j ends each line with its delimiter', async (flags, input, expected) => {
  expect((await batch([...flags, '-n', '1', ...sh('cat; printf "|"')], input)).stdout).toBe(expected)
})

test('lines do not depend on where chunks are cut', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n') })
  const property = fc.property(fc.array(text), fc.constantFrom('\n', '\n\n', 'aba'), (chunks, delimiter) => {
    const splitter = new LineSplitter({ delimiter, maxLine: Infinity })
    const lines = []
    for (const chunk of chunks) splitter.push(Buffer.from(chunk), lines)
    splitter.end(lines)
    const expected = chunks.join('').split(delimiter)
    if (expected.at(-1) === '') expected.pop()
    expect(lines.flatMap(recordsOf).map(line => line.buffer.toString('utf8', line.start, line.end))).toEqual(
      expected,
    )
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})

test('a line over --max-line is refused by number, after those before it are sent', async () => {
  const result = await batch(['--max-line', '3', ...JOIN], 'a\nbbb\ncccc\nd\n')
  expect(result).toMatchObject({ code: 1, stdout: 'a bbb\n' })
  expect(result.stderr).toContain('line 3 is longer than --max-line (3 bytes)')
})

test('a line without end is refused', async () => {
  const { code, stderr } = await shell('batch -- cat < /dev/zero')
  expect(code).toBe(1)
  expect(stderr).toContain('line 1 is longer than --max-line (16777216 bytes)')
})

test('a directory on stdin is an error, not empty input', async () => {
  const { code, stderr } = await shell('batch -- cat < /')
  expect(code).toBe(1)
  expect(stderr).toContain('cannot read the input: illegal operation on a directory')
})

test('batches are the same whether lines go singly or in runs, while buffers are used again', async () => {
  const input = Array.from({ length: 150_000 }, (_, n) =>
    `${n}`.padEnd(n % 9973 ? n % 80 : 300_000, 'x'),
  ).join('\n')
  const flaky = sh(
    '[ $BATCH_ATTEMPT = 1 ] && [ $((BATCH_INDEX % 7)) = 0 ] && exit 1; echo $BATCH_SIZE $(cksum)',
  )
  const flags = ['--size', '3001', '-j', '3', '-k', '--retries', '1']
  const [inRuns, singly] = [
    await batch([...flags, ...flaky], input),
    await batch([...flags, '--every', '1h', ...flaky], input),
  ]
  expect([inRuns.code, inRuns.stdout.split('\n').length]).toEqual([0, 51])
  expect(inRuns.stdout).toBe(singly.stdout)
})

test.each([
  [['--json'], '["id,name","1,Zoë"]'],
  [['--csv', '--json'], '[{"id":"1","name":"Zoë"}]'],
  [['--csv', '--json', '--encoding', 'utf-16le'], '[{"id":"1","name":"Zoë"}]'],
])('%j reads UTF-16 that has no mark', async (flags, expected) => {
  expect((await batch([...flags, ...CAT], Buffer.from('id,name\n1,Zoë\n', 'utf16le'))).stdout).toBe(expected)
})

test('an archive is named where text is needed, and else passes', async () => {
  const zip = Buffer.from('PK\x03\x04\0\n')
  expect((await batch(CAT, zip)).bytes).toEqual(zip)
  for (const flag of ['--json', '--csv']) {
    const stderr = expect.stringContaining('a zip archive')
    expect(await batch([flag, ...CAT], zip)).toMatchObject({ code: 1, stdout: '', stderr })
  }
})
