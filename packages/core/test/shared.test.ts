// The small pieces that core holds for the other packages.
import { isPromise, messageOf, nameList, tracer } from '@batch/core/internal'
import { expect, test, vi } from 'vitest'

test.each([[[]], [[1]], ['id'], [null]])('%j is no list of names', value => {
  expect(() => nameList('columns', value)).toThrow('columns must be one or more names')
})

test('only an object with a then method is a promise', () => {
  expect([Promise.resolve(), {}, null, 'then'].map(isPromise)).toEqual([true, false, false, false])
})

test('anything that is thrown has a message', () => {
  expect([new Error('a'), 'b', undefined].map(messageOf)).toEqual(['a', 'b', 'undefined'])
})

test('a trace has bytes and a key only where the batch does', () => {
  const log = Object.assign(vi.fn(), { enabled: true })
  tracer(log)({ index: 0, items: [1], bytes: 0, reason: 'end' })
  tracer(log)({ index: 1, items: [1, 2], bytes: 9, key: 'k', reason: 'size' })
  expect(log.mock.calls.flat()).toEqual([
    'batch 0: 1 items, closed by end',
    'batch 1: 2 items, 9 bytes, key k, closed by size',
  ])
})
