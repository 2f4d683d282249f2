// The small pieces that core holds for the other packages.
import { isPromise, messageOf, nameList, parseJson, stringifyJson } from '@batch/core/internal'
import { expect, test } from 'vitest'

test.each([[[]], [[1]], ['id'], [null]])('%j is no list of names', value => {
  expect(() => nameList('columns', value)).toThrow('columns must be one or more names')
})

test('only an object with a then method is a promise', () => {
  expect([Promise.resolve(), {}, null, 'then'].map(isPromise)).toEqual([true, false, false, false])
})

test('anything that is thrown has a message', () => {
  expect([new Error('a'), 'b', undefined].map(messageOf)).toEqual(['a', 'b', 'undefined'])
})

test.each([
  ['\ufeff\ufeff[1]', [1]],
  [
    '{"id":-1234567890123456789,"at":[9007199254740993,null]}',
    { id: -1234567890123456789n, at: [9007199254740993n, null] },
  ],
  [
    '["1234567890123456789",0.1234567890123456789,9007199254740991]',
    ['1234567890123456789', 0.12345678901234568, 2 ** 53 - 1],
  ],
  ['1234567890123456789', 1234567890123456789n],
])('in %s, only an integer that a number cannot hold becomes a bigint', (text, value) => {
  expect(parseJson(text)).toEqual(value)
})

test('a bigint is written as its digits, and what is no JSON is refused', () => {
  expect([stringifyJson({ id: 2n ** 64n, name: 'a' }), stringifyJson(undefined)]).toEqual([
    '{"id":18446744073709551616,"name":"a"}',
    'null',
  ])
  expect(() => parseJson('{')).toThrow(SyntaxError)
})
