import { chain, flow, seq } from '@batch/flow'
import { expect, test } from 'vitest'
import { stuck } from './sources.js'

test.each([
  [() => flow(5), 'source must be an iterable or a stream, got 5'],
  [() => flow(undefined), 'source must be an iterable or a stream, got undefined'],
  [() => seq(stuck()), 'source must be a synchronous iterable'],
  [() => seq(flow([])), 'source must be a synchronous iterable'],
  [() => flow([], { maxFailures: 3 }), 'onFailure must be a function when maxFailures is set'],
  [() => flow([], { signal: true }), 'signal must be an AbortSignal, got true'],
  [() => flow([]).map(), 'The callback of map must be a function, got undefined'],
  [() => flow([]).map(String, { concurrency: 0 }), 'concurrency must be a whole number, 1 or more, got 0'],
  [() => flow([]).take(-1), 'limit must be a whole number, 0 or more, got -1'],
  [() => chain().batch({ size: 0 }), 'size must be a whole number, 1 or more, got 0'],
  [() => flow([]).through({}), 'must be a chain'],
  [() => flow([]).fork({}), 'branches must be an object of one or more functions'],
  [() => flow([]).write(() => {}, { retry: -1 }), 'retry.retries must be'],
  [() => seq.range(0, 5, 0), 'step must be a finite number other than 0, got 0'],
  [
    () =>
      seq(['ab'])
        .flatMap(text => text.trim())
        .toArray(),
    "an iterable other than a string, got 'ab'",
  ],
  [() => seq([1]).unbatch().toArray(), 'Each item given to unbatch must be a synchronous iterable, got 1'],
  [() => seq([[1, 2], [3]]).unzip(), 'Item 1 given to unzip must be an array of 2'],
  [() => seq([]).reduce(Math.max), 'initial must be given when there are no items'],
  [
    () =>
      seq([1, 2])
        .sort(async () => 1)
        .toArray(),
    'What compare returns must be a number',
  ],
])('misuse %# is named', (misuse, message) => {
  expect(misuse).toThrow(message)
})
