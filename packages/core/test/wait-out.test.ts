import { Batcher } from '@batch/core'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { batcherWith, boom, drive, expectStop, raise, range, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

const down = Object.assign(new Error('down'), { outage: true, retryable: false })
const bad = Object.assign(new Error('bad'), { retryable: false })

/** Runs the items through a sink that does as `act` says, and has taken them unless that throws. */
async function run(items, options, act) {
  const failed = []
  const taken = []
  const onFailure = failures => failed.push(...failures.map(({ item }) => item))
  const { log, batcher } = batcherWith({ size: Infinity, onFailure, ...options }, (batch, context) => {
    act(batch, context)
    taken.push(...batch)
  })
  const { error, at } = await drive(batcher, items)
  return { failed, taken: taken.sort((a, b) => a - b), calls: log.items, times: log.times, error, at }
}

test('an outage is waited out whole, with backoff, and with no retry to spend', async () => {
  const { failed, calls, times } = await run(
    [1, 2],
    { waitOut: '1m', bisect: true },
    () => Date.now() < 700 && raise(down),
  )
  expect([failed, calls, times]).toEqual([[], Array(4).fill([1, 2]), [0, 100, 300, 700]])
})

test('without waitOut, an error that calls itself an outage fails as any other', async () => {
  const { failed, calls } = await run([1, 2], {}, () => raise(down))
  expect([failed, calls.length]).toEqual([[1, 2], 1])
})

test('`when` picks the outages of a driver', async () => {
  const waitOut = { when: error => error === bad }
  const { failed, taken } = await run([1], { waitOut }, () => Date.now() < 60_000 && raise(bad))
  expect([failed, taken]).toEqual([[], [1]])
})

test.each([
  [0, [0]],
  [500, [0, 100, 300, 500]],
])('after a limit of %i ms the work stops, and the items are unsent', async (waitOut, expected) => {
  const { failed, times, error } = await run([1, 2], { waitOut }, () => raise(down))
  expect([failed, times]).toEqual([[], expected])
  expectStop(error, down, [], [1, 2])
})

test('a retryAfter beyond the limit is not cut short: the work stops at the limit', async () => {
  const error = Object.assign(new Error('later'), { outage: true, retryAfter: 5000 })
  const ended = await run([1], { waitOut: 1000 }, () => raise(error))
  expect([ended.times, ended.at]).toEqual([[0], 1000])
  expectStop(ended.error, error, [], [1])
})

test('with a delay of 0, an outage still lets time pass', async () => {
  const { times } = await run(
    [1],
    { waitOut: Infinity, retry: { delay: 0 } },
    () => Date.now() < 5 && raise(down),
  )
  expect(times).toEqual([0, 1, 3, 7])
})

test('an outage leaves the retries whole for a later failure', async () => {
  const errors = [down, down, down, boom, boom]
  const { calls, failed } = await run(
    [1, 2],
    { waitOut: '1h', retry: 2, bisect: true },
    () => errors.length && raise(errors.shift()),
  )
  expect([calls, failed]).toEqual([Array(6).fill([1, 2]), []])
})

test('a sink that blames the items is believed, with no retry', async () => {
  const options = { waitOut: Infinity, retry: 5, bisect: true }
  const { failed, calls } = await run(range(1, 4), options, batch => batch.includes(3) && raise(bad))
  expect([failed, calls]).toEqual([[3], [range(1, 4), [1, 2], [3, 4], [3], [4]]])
})

test('an unclear failure without bisect has its retries, and is then an outage', async () => {
  const { failed, error, at } = await run([1, 2], { waitOut: 1000, retry: 1 }, () => raise())
  expect([failed, at]).toEqual([[], 1100])
  expectStop(error, boom, [], [1, 2])
})

test('of the errors given to `fail`, an outage waits and any other blames its item', async () => {
  const act = (batch, { fail }) => {
    if (batch.includes(1)) fail(batch.indexOf(1), boom)
    if (batch.includes(2) && Date.now() < 1000) fail(batch.indexOf(2), down)
  }
  const { failed, calls } = await run([1, 2, 3], { waitOut: '1m', retry: 1 }, act)
  expect([failed, calls]).toEqual([[1], [[1, 2, 3], [1, 2], [2], [2], [2]]])
})

test.each([
  [0, 14],
  [5, 23],
  [Infinity, 19],
])('with %d retries, an item that fails unclearly is found among 64 in %i calls', async (retry, count) => {
  const options = { waitOut: Infinity, retry, bisect: true }
  const { failed, taken, calls } = await run(range(1, 64), options, batch => batch.includes(7) && raise())
  expect([failed, taken.length, calls.length, calls.at(-1)]).toEqual([[7], 63, count, [7]])
})

test('an unclear outage is known by ten items that fail alone, and the batch is whole again', async () => {
  const options = { waitOut: Infinity, retry: 3, bisect: true }
  const { failed, taken, calls } = await run(range(1, 256), options, () => Date.now() <= 700 && raise())
  expect(calls.filter(batch => batch.length === 1).flat()).toEqual([1, 2, 3, 4, 5, 56, 106, 156, 206, 256])
  expect([failed, taken.length, calls.length, calls.at(-1).length]).toEqual([[], 256, 25, 256])
})

test('a run of bad items at the start of a batch is no outage', async () => {
  const options = { waitOut: 0, bisect: true }
  const { failed, taken } = await run(range(1, 50), options, batch => batch[0] <= 20 && raise())
  expect([failed, taken]).toEqual([range(1, 20), range(21, 50)])
})

test('a stop in the middle of a bisect leaves the suspects unsent', async () => {
  const { batcher } = batcherWith({ waitOut: '1m', bisect: true }, batch => {
    if (batch.includes(1)) raise()
    if (batch.includes(3)) raise(down)
  })
  for (const item of range(1, 4)) batcher.add(item)
  const closed = watch(batcher.close({ timeout: 50 }))
  await tick(50)
  expect([closed.error.failed, closed.error.unsent]).toEqual([[], [1, 3, 4]])
})

test('promise 11: whatever an outage says of itself, just the poison is set aside', async () => {
  const between = (min, max) => fc.integer({ min, max })
  const scenarios = fc.record({
    size: between(5, 40),
    concurrency: between(1, 3),
    retry: between(0, 3),
    poison: fc.uniqueArray(between(1, 15), { maxLength: 4 }),
    outageError: fc.constantFrom(down, boom),
    poisonError: fc.constantFrom(bad, boom),
    lasts: between(0, 100_000),
  })
  const property = fc.asyncProperty(
    scenarios,
    async ({ poison, outageError, poisonError, lasts, ...options }) => {
      const upAt = Date.now() + lasts
      const items = range(1, 3 * options.size)
      const { failed, taken } = await run(items, { ...options, waitOut: Infinity, bisect: true }, batch => {
        if (Date.now() < upAt) raise(outageError)
        if (batch.some(item => poison.includes(item))) raise(poisonError)
      })
      expect([failed.sort(), taken]).toEqual([poison.sort(), items.filter(item => !poison.includes(item))])
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 60 })
})

test('a bisect ends once more than maxFailures items have failed', async () => {
  const { calls, error } = await run(range(1, 200), { bisect: true, maxFailures: 5 }, () => raise(bad))
  expectStop(error, bad, range(1, 6), range(7, 200))
  expect(calls.length).toBeLessThan(20)
})

test.runIf(globalThis.process?.emitWarning)(
  'a bisected batch that fails whole gets a warning that names waitOut',
  async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
    await run(range(1, 8), { bisect: true }, () => raise(bad))
    await run(range(1, 8), { bisect: true }, batch => batch[0] < 8 && raise())
    expect(warn).not.toHaveBeenCalled()
    await run(range(1, 8), { bisect: true }, () => raise())
    expect(warn.mock.calls).toEqual([[expect.stringContaining('waitOut')]])
  },
)

test.each([
  [true, 'waitOut must be 0 or more ms'],
  [{ limit: 'soon' }, 'waitOut.limit must be'],
  [{ when: 1 }, 'waitOut.when must be a function'],
])('a waitOut of %j is refused', (waitOut, message) => {
  expect(() => new Batcher(() => {}, { waitOut })).toThrow(message)
})
