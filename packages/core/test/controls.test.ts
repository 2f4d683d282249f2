import { rateLimiter } from '@batch/core'
import { describe, expect, test, vi } from 'vitest'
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

describe('pause', () => {
  test('starts nothing, not even a retry, and a due batch fills on', async () => {
    const act = (_, { index, attempt }) => index + attempt === 1 && raise()
    const { batcher, log } = batcherWith({ every: 10, retry: 1, concurrency: 2 }, act)
    batcher.tryAdd(1)
    await tick(10)
    batcher.pause()
    for (const n of [2, 3]) await batcher.add(n).then(() => tick(500))
    batcher.resume()
    await tick()
    expect(log).toMatchObject({ items: [[1], [1], [2, 3]], times: [10, 1010, 1010] })
  })

  test('promise 5: items come in up to the bound, and flush waits', async () => {
    const { batcher } = batcherWith({ size: 2, maxPending: 3 })
    batcher.pause()
    expect(range(1, 4).map(n => batcher.tryAdd(n))).toEqual([true, true, true, false])
    const flushed = watch(batcher.flush())
    await tick(100)
    batcher.resume()
    await tick()
    expect(flushed).toMatchObject({ state: 'resolved', at: 100 })
  })

  test('resume does not cut a backoff short', async () => {
    const { batcher, log } = batcherWith({ size: 1, retry: 1 }, (_, { attempt }) => attempt === 1 && raise())
    batcher.tryAdd(1)
    await tick(1)
    batcher.resume()
    await drive(batcher, [])
    expect(log.times).toEqual([0, 100])
  })
})

describe('adjust', () => {
  test('promise 2: a lower size holds for batches that were bigger already', async () => {
    const { batcher, log } = batcherWith({ size: 5, bytes: 100, sizeOf: () => 1 })
    batcher.pause()
    for (const n of range(1, 3)) batcher.tryAdd(n)
    batcher.adjust({ size: 2 })
    batcher.resume()
    await drive(batcher, range(4, 6))
    expect(log.items).toEqual([[1, 2], [3], [4, 5], [6]])
    expect(log.contexts.map(({ bytes }) => bytes)).toEqual([2, 1, 2, 1])
  })

  test('a higher size lets the open batch grow', async () => {
    const { batcher, log } = batcherWith({ size: 2 })
    batcher.tryAdd(1)
    batcher.adjust({ size: 4 })
    await drive(batcher, range(2, 5))
    expect(log.items).toEqual([[1, 2, 3, 4], [5]])
  })

  test('a higher concurrency starts what waits', async () => {
    const { batcher, log } = batcherWith({ size: 1, maxPending: 9 }, forever)
    for (const n of range(1, 4)) batcher.tryAdd(n)
    batcher.adjust({ concurrency: 3 })
    expect([log.items.length, batcher.tuning]).toEqual([3, { size: 1, concurrency: 3 }])
  })

  test('promise 8: a lower one holds for batches that have a slot, oldest first', async () => {
    const { batcher, log } = batcherWith({ size: 1, concurrency: 3 }, () => sleep(10))
    batcher.pause()
    for (const n of range(1, 3)) batcher.tryAdd(n)
    batcher.adjust({ concurrency: 1 })
    batcher.resume()
    await drive(batcher, [])
    expect(log).toMatchObject({ items: [[1], [2], [3]], times: [0, 10, 20] })
  })

  test('promise 7: a new rate counts what the old one has spent, and an empty list lifts it', async () => {
    const { batcher, log } = batcherWith({ size: 1, rate: '2/s', maxPending: 9 })
    for (const n of range(1, 6)) batcher.tryAdd(n)
    await tick(100)
    batcher.adjust({ rate: '3/2s' })
    await tick(1400)
    batcher.adjust({ rate: [] })
    await tick()
    expect(log.times).toEqual([0, 0, 100, 1500, 1500, 1500])
  })

  test('leaves a shared limiter as it is for the others', async () => {
    const rate = rateLimiter('1/s')
    batcherWith({ rate }).batcher.adjust({ rate: '100/s' })
    const { batcher, log } = batcherWith({ size: 1, rate })
    await drive(batcher, [1, 2])
    expect(log.times).toEqual([0, 1000])
  })

  test('with one bad setting changes none', () => {
    const { batcher } = batcherWith({ size: 5 })
    expect(() => batcher.adjust({ size: 9, rate: 'fast' })).toThrow('rate must be')
    expect(batcher.tuning).toEqual({ size: 5, concurrency: 1 })
  })
})

describe('close with a timeout', () => {
  test('promise 1: rejects on time with what was not delivered, and signals the handler', async () => {
    const { batcher, log } = batcherWith({ size: 1, maxPending: 9 }, ([n]) => n > 1 && forever())
    for (const n of range(1, 3)) batcher.tryAdd(n)
    const closed = watch(batcher.close({ timeout: '1s' }))
    await tick(2000)
    expect(closed).toMatchObject({ at: 1000, error: { cause: { name: 'TimeoutError' } } })
    expectStop(closed.error, log.contexts[1].signal.reason, [2], [3])
  })

  test('does not wait for an onFailure that hangs', async () => {
    const { batcher } = batcherWith({ onFailure: forever }, () => raise())
    batcher.tryAdd(1)
    const closed = watch(batcher.close({ timeout: 50 }))
    await tick(50)
    expect(closed).toMatchObject({ at: 50, error: { failed: [1] } })
  })

  test('promise 9: leaves no timer when it is in time', async () => {
    const { batcher } = batcherWith({})
    batcher.tryAdd(1)
    await batcher.close({ timeout: '1h' })
    expect(vi.getTimerCount()).toBe(0)
  })

  test('refuses a bad timeout', async () => {
    await expect(batcherWith({}).batcher.close({ timeout: 'soon' })).rejects.toThrow('timeout must be')
  })
})

describe('rates', () => {
  test.each([list => list, rateLimiter])('promise 7: all of a list hold', async make => {
    const { batcher, log } = batcherWith({ size: 1, rate: make(['2/sec', '3/min']) })
    await drive(batcher, range(1, 5))
    expect(log.times).toEqual([0, 0, 1000, 60_000, 60_000])
  })

  test.each([
    ['1/hour', 3_600_000],
    ['1/d', 86_400_000],
    ['1/2day', 172_800_000],
    [{ limit: 1, per: '1.5min' }, 90_000],
  ])('%j is one in %i ms', (rate, per) => {
    expect(rateLimiter(rate)).toMatchObject({ limit: 1, per })
  })

  test.each([
    [undefined, 600_000],
    ['5s', 5000],
  ])('a retryAfter pauses for no longer than maxRetryAfter: %s', async (maxRetryAfter, pause) => {
    const options = { size: 1, maxRetryAfter, onFailure() {} }
    const { batcher, log } = batcherWith(options, ([n]) => n === 1 && raise({ retryAfter: 1.8e12 }))
    await drive(batcher, [1, 2])
    expect(log.times).toEqual([0, pause])
  })
})

test.each([
  [true, 1],
  [() => true, 3],
])(
  'an error with bisect: false leaves the batch whole, unless a test says otherwise',
  async (bisect, calls) => {
    const outage = Object.assign(new Error(boom.message), { bisect: false })
    const { batcher, log } = batcherWith({ bisect, onFailure() {} }, () => raise(outage))
    await drive(batcher, [1, 2])
    expect([log.items.length, batcher.stats.failed]).toEqual([calls, 2])
  },
)

test("maxSize holds for the items that are waiting when the size becomes 'auto'", async () => {
  const { batcher, log } = batcherWith({ size: 10, maxSize: 3 })
  for (const item of range(1, 9)) await batcher.add(item)
  batcher.adjust({ size: 'auto' })
  await drive(batcher, [])
  expect(log.items).toEqual([range(1, 3), range(4, 6), range(7, 9)])
})

test('a retryAfter holds back all the batchers that share a rateLimiter', async () => {
  const rate = rateLimiter('100/s')
  const busy = Object.assign(new Error('busy'), { retryAfter: 1000 })
  const refused = batcherWith({ size: 1, rate, onFailure() {} }, () => raise(busy))
  const other = batcherWith({ size: 1, rate })
  await refused.batcher.add(1)
  await tick(50)
  await drive(other.batcher, [2])
  expect(other.log.times).toEqual([1000])
})

test.each([
  ['5 seconds', 5000],
  ['1min', 60_000],
  ['2 mins', 120_000],
  ['1 hour', 3_600_000],
  ['250 milliseconds', 250],
  ['2 days', 172_800_000],
])('a duration may be spelt %s, in a rate too', async (duration, ms) => {
  const { batcher, log } = batcherWith({ every: duration })
  await batcher.add(1)
  await tick(ms)
  expect(log.times).toEqual([ms])
  expect(rateLimiter(`10/${duration}`).per).toBe(ms)
})

test('a rate may name its unit alone', () => {
  expect(['10/second', '10/minute'].map(rate => rateLimiter(rate).per)).toEqual([1000, 60_000])
})
