import { flow, fromJsonArray, fromJsonLines, toJsonArray, toJsonLines } from '@batch/flow'
import fc from 'fast-check'
import { expect, test } from 'vitest'

const through = (items, steps) => flow(items).through(steps).toArray()

test.each([
  ['{"id":1234567890123456789}', { id: 1234567890123456789n }],
  ['[9007199254740991, 9007199254740992, -9007199254740993]', [2 ** 53 - 1, 2n ** 53n, -(2n ** 53n) - 1n]],
  ['9007199254740993', 9007199254740993n],
  [
    '["a\\" 12345678901234567890", 12345678901234567890.5, 1e30]',
    ['a" 12345678901234567890', 12345678901234567000, 1e30],
  ],
])('%s keeps its integers', async (text, value) => {
  expect(await through([text], fromJsonLines())).toEqual([value])
  expect(await through(`[${text}]`.split(''), fromJsonArray())).toEqual([value])
})

test('long integers come back as they were written, wherever they stand', async () => {
  const long = fc.bigInt({ min: 2n ** 53n, max: 2n ** 80n })
  const leaf = fc.oneof(
    long,
    long.map(n => -n),
    long.map(String),
    fc.maxSafeInteger(),
    fc.string(),
  )
  const items = fc.array(fc.oneof(leaf, fc.array(fc.dictionary(fc.string(), leaf))))
  const property = fc.asyncProperty(items, async given => {
    expect(await through(await through(given, toJsonLines()), fromJsonLines())).toEqual(given)
    expect(await through(await through(given, toJsonArray({ indent: 2 })), fromJsonArray())).toEqual(given)
  })
  await fc.assert(property, { seed: 1 })
})

test('JSON Lines may be joined with their byte-order marks', async () => {
  const joined = new TextEncoder().encode('\ufeff1\n\ufeff\n\ufeff\ufeff"\ufeff"\n')
  expect(await through([joined], fromJsonLines())).toEqual([1, '\ufeff'])
})

test('properties beside the array may be longer than maxLength, but must end', async () => {
  const steps = fromJsonArray({ property: 'rows', maxLength: 10 })
  const text = `{"a":[${'"]\\"",'.repeat(20)}1],"rows":[1,2],"b":"${'x'.repeat(50)}"}`
  for (const chunks of [[text], [...text]]) expect(await through(chunks, steps)).toEqual([1, 2])
  await expect(through([...text.slice(0, -2)], steps)).rejects.toThrow('never ends')
  await expect(through(['{"a":oops,"rows":[]}'], steps)).rejects.toThrow('is not JSON')
})
