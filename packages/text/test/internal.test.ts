// The pieces that text holds for the other packages.
import { Buffer } from 'node:buffer'
import { BYTES, DamagedText, Decoder, Transcoder, WholeCharacters, WholeLines } from '@batch/text/internal'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const latin1 = text => Buffer.from(text, 'latin1')
const utf16 = text => Buffer.from(text, 'utf16le')
const textOf = bytes => Buffer.from(bytes).toString()

test.each([
  ['a UTF-8 mark', Buffer.from('\ufeffZoë'), undefined, 'Zoë', 'utf-8'],
  ['a mark, which overrules the option', utf16('\ufeffZoë'), 'utf-16be', 'Zoë', 'utf-16le'],
  ['UTF-16 that is given', utf16('田中').swap16(), 'utf-16be', '田中', 'utf-16be'],
  ['UTF-16LE that is guessed', utf16('Zoë'), 'guess', 'Zoë', 'utf-16le'],
  ['UTF-16BE that is guessed', utf16('Zoë').swap16(), 'guess', 'Zoë', 'utf-16be'],
  ['zero bytes, with no guess asked for', utf16('a'), undefined, 'a\0', undefined],
  ['another encoding', Buffer.from('a\0'), 'windows-1252', 'a\0', undefined],
  ['a single byte', Buffer.from('a'), 'guess', 'a', undefined],
])('the transcoder reads %s, a byte at a time', (_, input, unmarked, text, encoding) => {
  const transcoder = new Transcoder({ unmarked })
  const pieces = [...input].map(byte => transcoder.push(Uint8Array.of(byte)))
  expect([textOf(BYTES.join([...pieces, transcoder.end()])), transcoder.encoding]).toEqual([text, encoding])
})

test('half a surrogate pair in UTF-16 is damage', () => {
  expect(() => new Transcoder().push(utf16('\ufeff\ud800x'))).toThrow(DamagedText)
})

test('half a surrogate pair in text waits for its other half', () => {
  const whole = new WholeCharacters()
  expect([whole.push('a\ud83d'), whole.push('\ude00\ud83d'), whole.end()]).toEqual(['a', '😀', '\ud83d'])
})

test.each([
  ['utf-8', 'a\r\xe9\n', 'a\r', 'is not valid utf-8'],
  ['latin1', '\x80\xff', '\x80ÿ', undefined],
  ['windows-1251', 'a\xcf\xf0', 'aПр', undefined],
  ['windows-1251', 'ab', 'ab', undefined],
])('the decoder for %s reads %j', (encoding, bytes, text, fault) => {
  const decoder = new Decoder(encoding)
  expect([decoder.decode(latin1(bytes)), decoder.fault]).toEqual([text, fault])
})

test('lines come out whole, as soon as they are, though the buffer is used again', () => {
  const chunk = fc.string({ unit: fc.constantFrom('a', '\r', '\n'), maxLength: 6 })
  const property = fc.property(fc.array(chunk), fc.boolean(), (chunks, loneCr) => {
    const whole = new WholeLines(BYTES, { loneCr })
    const lineEnd = loneCr ? /(?<=\n|\r(?!\n))/ : /(?<=\n)/
    const finished = loneCr ? /^.*(\n|\r(?=[^\n]))/s : /^.*\n/s
    const runs = []
    let input = ''
    for (const text of chunks) {
      const bytes = Buffer.from(text)
      runs.push(...whole.push(bytes).map(textOf))
      bytes.fill(0)
      input += text
      expect(runs.join('')).toBe(finished.exec(input)?.[0] ?? '')
      expect(whole.waiting).toBe(input.length - runs.join('').length)
    }
    const lines = [...runs, textOf(whole.end())].flatMap(run => run.split(lineEnd))
    expect(lines.filter(Boolean)).toEqual(input.split(lineEnd).filter(Boolean))
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
