import { Accumulator, BatchError, batches, OversizeError } from '@batch/core'
import { expect, test, vi } from 'vitest'
import {
  batcherWith,
  boom,
  drive,
  expectStop,
  forever,
  raise,
  range,
  sleep,
  tick,
  useFakeClock,
  watch,
} from './sink.js'

useFakeClock()

test('a failed batch is not halved unless bisect is set', async () => {
  const { log, batcher } = batcherWith({}, () => raise())
  await drive(batcher, [1, 2])
  expect(log.items).toEqual([[1, 2]])
})

test('unsent items are in the order of their batches, whichever was cut short first', async () => {
  const act = ([n]) =>
    sleep(n === 1 ? 20 : 10).then(() => raise(Object.assign(new Error(), { retryable: n !== 3 })))
  const { batcher } = batcherWith({ size: 1, concurrency: 3, retry: 1 }, act)
  const { error } = await drive(batcher, [1, 2, 3, 4])
  expect([error.failed, error.unsent]).toEqual([[3], [1, 2, 4]])
})

test('reaching maxPending sends the open batch at once, and nothing sooner does', async () => {
  const { log, batcher } = batcherWith({ maxPending: 3, every: '1h' })
  for (const n of [1, 2, 3]) batcher.tryAdd(n)
  await tick()
  expect([log.items, log.contexts[0].reason]).toEqual([[[1, 2, 3]], 'maxPending'])
})

test('a handler that aborts the work itself is signalled, and not waited for', async () => {
  const control = new AbortController()
  const { log, batcher } = batcherWith({ signal: control.signal }, () => control.abort(boom) ?? forever())
  expectStop((await drive(batcher, [1])).error, boom, [1], [])
  expect({ ...log.contexts[0] }.signal.reason).toBe(boom)
})

test('a flush ends with its own batch, though the same key has more behind it', async () => {
  const { batcher } = batcherWith({ size: 1, key: () => 0, concurrency: 3 }, () => sleep(10))
  batcher.tryAdd(1)
  const flushed = watch(batcher.flush())
  await tick()
  batcher.tryAdd(2)
  await tick(20)
  expect(flushed.at).toBe(10)
})

test('every of 0 holds for each later batch too', async () => {
  const onBatch = vi.fn()
  const accumulator = new Accumulator(onBatch, { every: 0 })
  for (const n of [1, 2]) {
    accumulator.add(n)
    await tick(1)
  }
  expect(onBatch.mock.calls.map(([items]) => items)).toEqual([[1], [2]])
})

test('a flood of full batches shares its timers, and leaves none', async () => {
  const set = vi.spyOn(globalThis, 'setTimeout')
  const accumulator = new Accumulator(() => {}, { size: 2, every: 100 })
  for (const _ of [1, 2]) {
    for (const n of range(1, 200)) accumulator.add(n)
    await Promise.resolve()
    expect(vi.getTimerCount()).toBe(0)
  }
  expect(set.mock.calls.length).toBeLessThan(20)
  accumulator.add(1)
  accumulator.flush()
  expect(vi.getTimerCount()).toBe(0)
})

test.each([{}, { every: 10 }])('under %j, a source with no return() can be left', async limits => {
  const values = [1]
  const next = () => (values.length ? Promise.resolve({ value: values.pop() }) : forever())
  const reader = batches({ [Symbol.asyncIterator]: () => ({ next }) }, { size: 1, ...limits })
  expect([(await reader.next()).value, (await reader.return()).done]).toEqual([[1], true])
})

test.each([
  { every: '-5s' },
  { every: '5 fortnights' },
  { every: '5s\nx' },
  { bytes: '-5kB' },
  { signal: null },
])('%j is refused', options => {
  expect(() => batcherWith(options)).toThrow(`${Object.keys(options)} must be`)
})

test('units take several decimals, and the longest timer is allowed', async () => {
  const { log, batcher } = batcherWith({ every: '0.25s', bytes: '0.125kB', timeout: 2 ** 31 - 1 })
  expect(() => batcher.tryAdd('x'.repeat(126))).toThrow('must be 125 bytes or less')
  batcher.tryAdd('x')
  await tick(300)
  expect(log.times).toEqual([250])
})

test('a cause that is no text is pointed to', () => {
  expect(new BatchError({}, [], []).message).toMatch(/see cause$/)
})

test('an onAttempt that sorts its items does not change which are retried', async () => {
  const act = (_, { attempt, fail }) => attempt === 1 && fail(0, boom)
  const { log, batcher } = batcherWith({ retry: 1, onAttempt: ({ items }) => items.sort() }, act)
  await drive(batcher, ['b', 'a'])
  expect(log.items).toEqual([['b', 'a'], ['b']])
})

test('a batch that ends together with a fatal failure starts no other', async () => {
  const { batcher } = batcherWith({ size: 1, concurrency: 2 }, async ([n]) => n === 1 && raise())
  for (const n of [1, 2, 3]) batcher.tryAdd(n)
  expectStop((await drive(batcher, [])).error, boom, [1], [3])
})

test('a retryAfter may be a bigint', async () => {
  const act = (_, { attempt }) => attempt === 1 && raise({ retryAfter: 1000n })
  const { log, batcher } = batcherWith({ retry: 1 }, act)
  await drive(batcher, [1])
  expect(log.times).toEqual([0, 1000])
})

test('a timeout of Infinity sets no timer', () => {
  batcherWith({ size: 1, timeout: Infinity }, forever).batcher.tryAdd(1)
  expect(vi.getTimerCount()).toBe(0)
})

test('a size in text is exact, and never rounded up', () => {
  const limitOf = bytes => {
    try {
      new Accumulator(() => {}, { bytes, sizeOf: () => 1e9 }).add(0)
    } catch (error) {
      return error.limit
    }
  }
  expect(['2.3MB', '1.005kB', '0.2KiB'].map(limitOf)).toEqual([2_300_000, 1005, 204.8])
})

test("oversize may be given as 'error'", () => {
  expect(() => new Accumulator(() => {}, { bytes: 1, oversize: 'error' }).add('ab')).toThrow(OversizeError)
})

test('retries make no extra room', async () => {
  const { batcher } = batcherWith({ size: 1, retry: { retries: 5, delay: 0 } }, (_, { attempt }) =>
    attempt < 5 ? raise() : forever(),
  )
  batcher.tryAdd(1)
  await tick()
  expect([2, 3].map(n => batcher.tryAdd(n))).toEqual([true, false])
})

test('a handler that aborts the work in a retry is not waited for', async () => {
  const control = new AbortController()
  const act = (_, { attempt }) => (attempt === 1 ? raise('busy') : (control.abort(boom) ?? forever()))
  const { batcher } = batcherWith({ signal: control.signal, retry: 1 }, act)
  expectStop((await drive(batcher, [1])).error, boom, [1], [])
})

test('a batch is due when its timer rings, though the clock lags', () => {
  vi.spyOn(performance, 'now').mockReturnValue(5)
  const onBatch = vi.fn()
  new Accumulator(onBatch, { every: 100 }).add(1)
  vi.advanceTimersByTime(100)
  expect(onBatch).toHaveBeenCalledOnce()
})

test('the clock is read seldom, however long the process has run', () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(1e6)
  const accumulator = new Accumulator(() => {}, { every: 100 })
  for (const n of range(1, 6400)) accumulator.add(n)
  expect(now.mock.calls.length).toBeLessThan(120)
  accumulator.flush()
})

test('with every of 0, many batches in one turn share one task', async () => {
  const accumulator = new Accumulator(() => {}, { size: 2, every: 0 })
  const nextTick = vi.fn()
  vi.stubGlobal('process', { ...globalThis.process, nextTick })
  for (const n of range(1, 200)) accumulator.add(n)
  await Promise.resolve()
  vi.unstubAllGlobals()
  expect(nextTick).toHaveBeenCalledOnce()
})

test('without maxPending, a full batcher leaves other keys to fill', async () => {
  const { log, batcher } = batcherWith({ size: 2, key: n => n > 0, concurrency: 2, every: '1h' }, forever)
  for (const n of [0, 1, 2, 3, 4, 5, 6]) batcher.tryAdd(n)
  await tick()
  expect(log.items).toEqual([[1, 2]])
})

test('a retryAfter longer than any timer does not end at once', async () => {
  const { log, batcher } = batcherWith({ size: 1, retry: 1, maxRetryAfter: Infinity }, () =>
    raise({ retryAfter: 2 ** 32 }),
  )
  batcher.tryAdd(1)
  await tick(2 ** 32 - 1)
  expect(log.items).toHaveLength(1)
})
