import { Buffer } from 'node:buffer'
import {
  flow,
  fromJsonArray,
  fromJsonLines,
  fromLines,
  seq,
  toJsonArray,
  toJsonLines,
  toLines,
} from '@batch/flow'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { drain, stuck, watched } from './sources.js'

const read = (chunks, steps) => seq(chunks).through(steps).toArray()
const written = (items, steps) => read(items, steps).join('')
const cuts = whole =>
  Array.from({ length: whole.length + 1 }, (_, at) => [whole.slice(0, at), whole.slice(at)])
const singly = text => Array.from(Buffer.from(text), byte => Uint8Array.of(byte))

describe('lines', () => {
  const text = 'Zoë\r\n\n😀\u2028x\nlast'

  test.each([
    ['text', text],
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('are the same wherever %s is cut', (_kind, whole) => {
    for (const chunks of cuts(whole))
      expect(read(chunks, fromLines())).toEqual(['Zoë', '', '😀\u2028x', 'last'])
  })

  test('may skip empty ones', () => {
    expect(read(['a\n\r\nb\n'], fromLines({ ignoreEmpty: true }))).toEqual(['a', 'b'])
  })

  test.each([
    [
      [Buffer.from('é\n\ufffd\n'), Buffer.from('b\n\xe9t\n', 'latin1')],
      ['é', '\ufffd', 'b'],
      'At line 4, the input is not UTF-8; save it as UTF-8, or decode it first, as with a TextDecoderStream for its encoding',
    ],
    [
      [Buffer.from('a\né').subarray(0, -1)],
      ['a'],
      'At line 2, the input is not UTF-8; save it as UTF-8, or decode it first, as with a TextDecoderStream for its encoding',
    ],
    [['a\n123456\n'], ['a'], 'Line 2 is longer than maxLength (5 characters)'],
    [seq.range().map(String), [], 'Line 1 is longer than maxLength'],
    [[7], [], 'Chunk 1 must be text or bytes, got 7'],
  ])('fault %# is placed, after the lines before it', async (chunks, items, message) => {
    const result = await drain(flow(chunks).through(fromLines({ maxLength: 5 })))
    expect([result.items, result.error.message]).toEqual([items, expect.stringContaining(message)])
  })

  test('are written with LF, and must not hold one', () => {
    expect(written(['a', 1], toLines())).toBe('a\n1\n')
    expect(() => written(['a', 'b\nc'], toLines())).toThrow('Line 2 must be one line of text')
    expect(() => written([{}], toLines())).toThrow('Line 1 must be one line of text')
  })
})

describe('JSON Lines', () => {
  test('go out and come back', () => {
    const items = [{ a: 'x\ny' }, null, 0, [1]]
    expect(read(singly(written(items, toJsonLines())), fromJsonLines())).toEqual(items)
  })

  test('a bad line is named, and blank ones count', async () => {
    const failures = []
    const source = flow(['1\n \n{oops\n2'], { onFailure: list => failures.push(...list) })
    expect(await source.through(fromJsonLines()).toArray()).toEqual([1, 2])
    expect(failures).toMatchObject([{ item: '{oops', step: 'fromJsonLines' }])
    expect(failures[0].error.message).toMatch(/^Line 3 is not JSON/)
  })
})

describe('a JSON array', () => {
  test('is written as JSON.stringify would, and read back from any pieces', () => {
    const values = fc.array(
      fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom('"', '\\', ']', '{', ',', 'é', '\n') }),
    )
    const wrappers = fc.constantFrom(undefined, {}, { note: '"]}', deep: { rows: [1] } })
    const rounded = (_, value) => (typeof value === 'bigint' ? Number(value) : value)
    const agree = (items, wrapper, indent) => {
      const property = wrapper && 'rows'
      const text = written(items, toJsonArray({ wrapper, property, indent }))
      expect(text).toBe(JSON.stringify(wrapper ? { ...wrapper, rows: items } : items, null, indent))
      for (const chunks of [[text], singly(text)]) {
        expect(JSON.stringify(read(chunks, fromJsonArray({ property })), rounded)).toBe(JSON.stringify(items))
      }
    }
    fc.assert(fc.property(values, wrappers, fc.constantFrom(0, 2), agree), { seed: 6, numRuns: 200 })
  })

  test('is found deep in a wrapper', () => {
    const text = '{"took":1,"hits":{"hits":[1,2],"total":2},"more":[3]}'
    expect(read([text], fromJsonArray({ property: ['hits', 'hits'] }))).toEqual([1, 2])
  })

  test('gives an item before the rest has come', async () => {
    expect(await flow(stuck('[{"a":1}')).through(fromJsonArray()).first()).toEqual({ a: 1 })
  })

  test.each([
    ['[1,\n2', [1, 2], 'At line 2, expected , or ], but found the end'],
    ['[1,\n{"a":\n', [1], 'At line 2, a value never ends'],
    ['[1,\n\n]', [1], 'At line 3, a value is not JSON'],
    ['[1]\n[2]', [1], 'At line 2, there is more text after the JSON'],
    ['{"a":[]}', [], 'At line 1, expected [, but found {'],
    ['', [], 'At line 1, expected [, but found the end'],
    ['[\n"12345678901', [], 'At line 2, a value is longer than maxLength'],
  ])('%j is an error, after the items before it', async (text, items, message) => {
    for (const chunks of [[text], singly(text)]) {
      const result = await drain(flow(chunks).through(fromJsonArray({ maxLength: 10 })))
      expect([result.items, result.error.message]).toEqual([items, expect.stringContaining(message)])
    }
  })

  test('a wrapper without the property is an error', () => {
    expect(() => read(['{"a":[1]}'], fromJsonArray({ property: 'b' }))).toThrow("has no property 'b'")
  })

  test('is left unclosed after an error', async () => {
    const { items } = await drain(flow(watched(2, new Error('cut')).items()).through(toJsonArray()))
    expect(items.join('')).toBe('[0,1')
  })
})
