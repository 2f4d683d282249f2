import { Readable } from 'node:stream'
import { batch, lines } from '@batch/stream'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { drain, range } from './reading.js'

function read(chunks, options?) {
  const stream = lines(options)
  for (const chunk of chunks) stream.write(chunk)
  return drain(stream.end())
}

const cut = (input, cuts: number[]) => [0, ...cuts].map((start, at) => input.slice(start, cuts[at]))
const utf8 = (text: string) => Buffer.from(text)
const latin1 = (text: string) => Buffer.from(text, 'latin1')
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')
const tooLong = (line: number, most: number) =>
  new RangeError(`Line ${line} is longer than maxLine (${most} bytes)`)
const notUtf8 = (line: number) => new TypeError(`Line ${line} is not UTF-8; see the encoding option`)

test.each([
  ['no input', utf8(''), {}, []],
  ['a mark alone', utf8('\ufeff'), {}, []],
  ['LF, CRLF and no last line end', utf8('a\nb\r\n\nc'), {}, ['a', 'b', '', 'c']],
  ['a lone CR and U+2028', utf8('a\rb\u2028c\r\r\n'), {}, ['a\rb\u2028c\r']],
  ['ignoreEmpty', utf8('\na\r\n\r\n \n'), { ignoreEmpty: true }, ['a', ' ']],
  ['a mark, dropped at the start only', utf8('\ufeffZoë\n\ufeff😀'), {}, ['Zoë', '\ufeff😀']],
  ['UTF-16LE', utf16('Zoë\r\n😀\u0a0a'), {}, ['Zoë', '😀\u0a0a']],
  ['UTF-16BE', utf16('Zoë\r\n😀').swap16(), {}, ['Zoë', '😀']],
  ['latin1', latin1('Zoë\n\xff'), { encoding: 'latin1', maxLine: 3 }, ['Zoë', 'ÿ']],
  ['the start of a mark, as latin1', latin1('\xef\xbb'), { encoding: 'latin1' }, ['ï»']],
  ['a mark, which overrules encoding', utf8('\ufeffZoë'), { encoding: 'latin1' }, ['Zoë']],
  ['text', '\ufeffa😀\r\n😀', {}, ['a😀', '😀']],
  ['text, which needs no encoding', 'Zoë €', { encoding: 'latin1' }, ['Zoë €']],
  ['lines of exactly maxLine', utf8('éé\r\nabcd\nabcd'), { maxLine: 4 }, ['éé', 'abcd', 'abcd']],
  ['a line one byte too long', utf8('a\nééa\nb\n'), { maxLine: 4 }, ['a'], tooLong(2, 4)],
  ['a last line too long', utf8('\n\nabcde'), { maxLine: 4, ignoreEmpty: true }, [], tooLong(3, 4)],
  ['bytes that are not UTF-8', latin1('ab\r\n\nZë\nb\n'), { maxLine: 2 }, ['ab', ''], notUtf8(3)],
  ['input that ends within a character', utf8('a\né').subarray(0, -1), {}, ['a'], notUtf8(2)],
  ['a line with both faults', latin1('a\nëëëëëë\n'), { maxLine: 2 }, ['a'], tooLong(2, 2)],
])('%s: the result is the same wherever the input is cut', async (_name, input, options, chunks, error?) => {
  const places = range(input.length)
  for (const cuts of [[], places, ...places.map(at => [at])]) {
    expect(await read(cut(input, cuts), options), `cut at ${cuts}`).toEqual({ chunks, error })
  }
})

test('damaged UTF-16 is refused', async () => {
  const error = new TypeError('At or after line 2, the input is marked as UTF-16, but is damaged')
  expect(await read([utf16('a\nb').subarray(0, -1)])).toEqual({ chunks: ['a'], error })
})

test('a line without end fails as soon as it passes the default limit', async () => {
  const mebibyte = Buffer.alloc(2 ** 20, 'x')
  const stream = lines()
  for (const _ of range(17)) stream.write(mebibyte)
  expect(await drain(stream)).toEqual({ chunks: [], error: tooLong(1, 2 ** 24) })
})

test('a writer may use its buffer again once it is called back', async () => {
  const stream = lines()
  const buffer = Buffer.alloc(2)
  for (const text of ['ab', 'cd', 'e\n']) await new Promise(done => stream.write(buffer.fill(text), done))
  expect(await stream.end().toArray()).toEqual(['abcde'])
})

test('a string that is written with an encoding stands for bytes', async () => {
  expect(await lines().end('610a62', 'hex').toArray()).toEqual(['a', 'b'])
})

test('lines can be batched, without the empty ones', async () => {
  const source = Readable.from([utf8('a\n\nb\nc\n')])
  expect(
    await source
      .pipe(lines({ ignoreEmpty: true }))
      .pipe(batch({ size: 2 }))
      .toArray(),
  ).toEqual([['a', 'b'], ['c']])
})

test('promise 5: a reader that stops pauses the source', async () => {
  let given = 0
  const source = new Readable({ read: () => source.push(given++ < 1000 ? 'line\n'.repeat(1000) : null) })
  source.pipe(lines())
  await new Promise(setImmediate)
  expect(given).toBeLessThan(50)
  expect(source.isPaused()).toBe(true)
})

test.each([
  [null, 'options must be an object, got null'],
  [{ ignoreEmpty: 'yes' }, "ignoreEmpty must be a boolean, got 'yes'"],
  [{ maxLine: 0 }, /^maxLine must be 1 or more bytes.* got 0$/],
  [{ encoding: 'utf16le' }, "encoding must be 'utf8' or 'latin1', got 'utf16le'"],
])('%j throws at construction', (options, message) => {
  expect(() => lines(options)).toThrow(message)
})

test('random bytes, cut at random, give the lines and the error of a plain model', async () => {
  const pieces = [...['a', 'é', '😀', '\n', '\n', '\r', '\r\n', '\ufeff'].map(utf8), latin1('\xc3')]
  const scene = fc.record({
    input: fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }).map(Buffer.concat),
    cuts: fc.array(fc.nat(50)).map(cuts => cuts.sort((a, b) => a - b)),
    maxLine: fc.integer({ min: 1, max: 20 }),
    ignoreEmpty: fc.boolean(),
  })
  function model(input: Buffer, { maxLine, ignoreEmpty }) {
    const all = input
      .toString('latin1')
      .replace(/^\xef\xbb\xbf/, '')
      .split(/\r?\n/)
    if (!all.at(-1)) all.pop()
    const chunks: string[] = []
    for (const [at, bytes] of all.entries()) {
      const line = latin1(bytes).toString()
      if (bytes.length > maxLine) return { chunks, error: tooLong(at + 1, maxLine) }
      if (line.includes('\ufffd')) return { chunks, error: notUtf8(at + 1) }
      if (line || !ignoreEmpty) chunks.push(line)
    }
    return { chunks }
  }
  const property = fc.asyncProperty(scene, async ({ input, cuts, ...options }) => {
    expect(await read(cut(input, cuts), options)).toEqual(model(input, options))
  })
  await fc.assert(property, { seed: 3, numRuns: 1000 })
})

test('UTF-16 needs no mark, and an archive is named', async () => {
  expect((await read([Buffer.from('Zoë\nb', 'utf16le')])).chunks).toEqual(['Zoë', 'b'])
  expect((await read([Buffer.from('PK\x03\x04\n')])).error.message).toContain('a zip archive')
})
