import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decode, encode, isJson } from '../src/shared/stored-values.js'

const stored = value => decode(JSON.parse(JSON.stringify(encode(value))))
const anything = fc.anything({ withBigInt: true, withDate: true, withMap: true, withSet: true })

test('any value comes back as it was', () => {
  fc.assert(
    fc.property(anything, value => void expect(stored(value)).toEqual(value)),
    { seed: 21 },
  )
})

test('a value that is called JSON comes back from plain JSON, and is not taken for a tagged one', () => {
  fc.assert(
    fc.property(anything.filter(isJson), value => {
      expect(decode(JSON.parse(JSON.stringify(value)))).toEqual(value)
    }),
    { seed: 21 },
  )
})

test.each([
  [undefined],
  [-0],
  [Number.NaN],
  [2n ** 70n],
  [new Date(Number.NaN)],
  [Buffer.from([0, 255])],
  [[undefined]],
  [{ inner: { $: 'bigint', v: '1' } }],
])('%o is no JSON, and is kept', value => {
  expect([isJson(value), stored(value)]).toEqual([false, value])
})

test('an instance is stored by its toJSON, or else by its fields', () => {
  class Point {
    x = 1
  }
  expect(stored([new URL('http://example.com/'), new Point()])).toStrictEqual([
    'http://example.com/',
    { x: 1 },
  ])
})

test('a value may appear twice, but not within itself', () => {
  const item = { list: [] }
  expect(stored([item, item])).toEqual([item, item])
  item.list.push(item)
  expect(isJson(item)).toBe(false)
  expect(() => encode(item)).toThrow('it holds itself')
})

test.each([
  [() => {}, 'a function'],
  [Symbol(), 'a symbol'],
  [/a/, 'a value of type RegExp'],
  [new Float32Array(1), 'a value of type Float32Array'],
])('%o cannot be stored', (value, what) => {
  expect(() => encode({ value })).toThrow(`it holds ${what}`)
})

test('a kind that this release does not know is refused by name', () => {
  expect(() => decode({ $: 'constructor' })).toThrow("unknown kind 'constructor'")
})
