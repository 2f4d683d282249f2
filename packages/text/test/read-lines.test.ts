import { Buffer } from 'node:buffer'
import { readLines } from '@batch/text'
import { expect, test } from 'vitest'

const utf16 = text => Buffer.from(`\ufeff${text}`, 'utf16le')
const latin1 = text => Buffer.from(text, 'latin1')

async function read(chunks, options?) {
  const lines = []
  try {
    for await (const line of readLines(chunks, options)) lines.push(line)
    return { lines }
  } catch (error) {
    return { lines, error: `${error}` }
  }
}

const TOO_LONG = 'RangeError: Line 2 is longer than maxLength (5 characters)'
const NOT_UTF8 =
  'TypeError: At line 2, the input is not UTF-8; save it as UTF-8, or decode it first, as with a TextDecoderStream for its encoding'

test.each([
  ['no input', '', []],
  ['text', '\ufeffZoë\r\n\n😀\ra\r', ['Zoë', '', '😀\ra\r']],
  ['UTF-8', Buffer.from('\ufeffZoë\r\n\ufeff😀\n'), ['Zoë', '\ufeff😀']],
  ['UTF-16LE', utf16('Zoë\r\n😀\u0a0a'), ['Zoë', '😀\u0a0a']],
  ['UTF-16BE', utf16('Zoë\r\n😀').swap16(), ['Zoë', '😀']],
  ['lines of exactly maxLength', 'abcde\r\nabcde', ['abcde', 'abcde']],
  ['a line that is too long', 'a\nabcdef\nb', ['a'], TOO_LONG],
  ['a last line that is too long', 'a\nabcdef', ['a'], TOO_LONG],
  ['bytes that are not UTF-8', latin1('a\nZë!\nb'), ['a'], NOT_UTF8],
  ['input that ends within a character', latin1('a\nb\xc3'), ['a'], NOT_UTF8],
])('%s: the result is the same wherever the input is cut', async (_, input, lines, error?) => {
  for (let at = 1; at <= Math.max(input.length, 1); at++)
    expect(await read([input.slice(0, at), input.slice(at)], { maxLength: 5 })).toEqual({ lines, error })
})

test('damaged UTF-16 is refused', async () => {
  expect(await read([utf16('a\nb').subarray(0, -1)])).toEqual({
    lines: ['a'],
    error: 'TypeError: At line 2, the input is marked as UTF-16, but is damaged',
  })
})

test('a line without end is refused at the default limit', async () => {
  function* endless() {
    for (;;) yield 'x'.repeat(2 ** 20)
  }
  expect((await read(endless())).error).toContain('Line 1 is longer than maxLength (16777216 characters)')
})

test('leaving the loop cancels a web stream', async () => {
  let cancelled = false
  const source = new ReadableStream({
    pull: controller => controller.enqueue('a\n'),
    cancel() {
      cancelled = true
    },
  })
  for await (const _ of readLines(source)) break
  expect(cancelled).toBe(true)
})

test('what is no source, chunk or limit is refused', async () => {
  for (const source of ['a.txt', new Uint8Array(1), 5, null])
    expect(() => readLines(source)).toThrow('source must be')
  for (const maxLength of [0, 1.5, '5', null])
    expect(() => readLines([], { maxLength })).toThrow('maxLength must be')
  expect((await read([7])).error).toBe('TypeError: Each chunk must be text or bytes, got number')
})
