import type { AttemptEvent, BatcherOptions, Failure } from '@batch/core'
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

const other = new Error('other')
const refuse = (bad: number) => (items: number[]) => items.includes(bad) && raise()

describe('a failure with no onFailure', () => {
  test('stops the work with the failed items, the unsent ones and the cause', async () => {
    const { batcher, log } = batcherWith({ size: 2, maxPending: 5 }, () => sleep(10).then(() => raise()))
    const adds = range(1, 6).map(item => watch(batcher.add(item)))
    const { error } = await drive(batcher, [])
    expectStop(error, boom, [1, 2], [3, 4, 5])
    expect(String(error)).toBe('BatchError: Batching stopped with 2 failed and 3 unsent: boom')
    expect(adds[5]?.error).toBe(error)
    expect(log.items).toEqual([[1, 2]])
    expect(batcher.stats).toMatchObject({ received: 5, delivered: 0, failed: 2, pending: 3 })
    expect(vi.getTimerCount()).toBe(0)
  })

  test('makes every later call fail with the same error', async () => {
    const { batcher } = batcherWith({}, () => raise())
    const { error } = await drive(batcher, [1])
    for (const call of [batcher.add(2), batcher.flush(), batcher.close()])
      await expect(call).rejects.toBe(error)
    expect(() => batcher.tryAdd(2)).toThrow(error as Error)
  })

  test('waits for the other running handlers, and accepts nothing meanwhile', async () => {
    const { batcher } = batcherWith<number>({ size: 1, concurrency: 3 }, async ([ms = 0]) => {
      await sleep(ms)
      if (ms < 30) throw ms === 10 ? boom : other
    })
    for (const item of [30, 10, 20, 40]) await batcher.add(item)
    await tick(15)
    expect(batcher.tryAdd(50)).toBe(false)
    const done = await drive(batcher, [60])
    expect(done.at).toBe(30)
    expectStop(done.error, boom, [10, 20], [40])
    expect(batcher.stats).toMatchObject({ received: 4, delivered: 1 })
  })

  test.each([
    ['undefined', undefined],
    ['null', null],
    ['a string', 'text'],
    ['an object with no prototype', Object.create(null)],
  ])('is reported when the handler rejects with %s', async (_, thrown) => {
    const { batcher } = batcherWith({ retry: 1 }, () => Promise.reject(thrown))
    expectStop((await drive(batcher, [1])).error, thrown, [1], [])
  })
})

describe('fail', () => {
  test('marks single items, which are reported in the order of the batch', async () => {
    const onFailure = vi.fn()
    const { batcher } = batcherWith({ onFailure }, (_, { fail }) => {
      fail(2, other)
      fail(0, other)
      fail(0, boom)
    })
    await drive(batcher, ['a', 'b', 'c'])
    expect(onFailure).toHaveBeenCalledExactlyOnceWith([
      { item: 'a', error: boom },
      { item: 'c', error: other },
    ])
    expect(batcher.stats).toMatchObject({ delivered: 1, failed: 2 })
  })

  test("keeps an item's own error when the handler then throws", async () => {
    const onFailure = vi.fn()
    const { batcher } = batcherWith({ onFailure }, (_, { fail }) => {
      fail(1, other)
      throw boom
    })
    await drive(batcher, ['a', 'b'])
    expect(onFailure).toHaveBeenCalledExactlyOnceWith([
      { item: 'a', error: boom },
      { item: 'b', error: other },
    ])
  })
})

describe('retry', () => {
  test('sends only the failed item again', async () => {
    const { batcher, log } = batcherWith({ retry: 1, bytes: 99, overhead: 10 }, (_, { attempt, fail }) => {
      if (attempt === 1) fail(1, boom)
    })
    expect((await drive(batcher, ['a', 'b', 'c'])).state).toBe('resolved')
    expect(log.items).toEqual([['a', 'b', 'c'], ['b']])
    expect(log.contexts).toMatchObject([
      { index: 0, attempt: 1, bytes: 13 },
      { index: 0, attempt: 2, bytes: 11 },
    ])
  })

  test.each<[BatcherOptions<number>['retry'], number[]]>([
    [undefined, [0]],
    [3, [0, 100, 300, 700]],
    [{ retries: 4, delay: '1s', maxDelay: '3s' }, [0, 1000, 3000, 6000, 9000]],
    [{ retries: 3, delay: '20s' }, [0, 20_000, 50_000, 80_000]],
    [{ retries: 2, delay: '1m' }, [0, 60_000, 120_000]],
    [{ retries: 2, delay: 0 }, [0, 0, 0]],
  ])('of %o makes attempts at %j', async (retry, times) => {
    const { batcher, log } = batcherWith({ retry }, () => raise())
    expectStop((await drive(batcher, [1])).error, boom, [1], [])
    expect(log.times).toEqual(times)
  })

  test('takes up to half off each wait as jitter', async () => {
    vi.mocked(Math.random).mockReturnValueOnce(0.999999).mockReturnValueOnce(0.5)
    const { batcher, log } = batcherWith({ retry: 2 }, () => raise())
    await drive(batcher, [1])
    expect(log.times).toEqual([0, 51, 201])
  })

  test('asks when about the error of each item', async () => {
    const retry = { retries: 1, when: (error: unknown) => error === other }
    const { batcher, log } = batcherWith({ retry }, (_, { attempt, fail }) => {
      if (attempt > 1) return
      fail(0, boom)
      fail(1, other)
    })
    expectStop((await drive(batcher, [1, 2])).error, boom, [1], [])
    expect(log.items).toEqual([[1, 2], [2]])
  })

  test.each([
    [undefined, 1],
    [() => true, 3],
  ])('skips an error whose retryable is false, unless when says otherwise', async (when, calls) => {
    const { batcher, log } = batcherWith({ retry: { retries: 2, when } }, () => raise({ retryable: false }))
    await drive(batcher, [1])
    expect(log.items).toHaveLength(calls)
  })

  test('is given the items though the handler emptied its array', async () => {
    const { batcher, log } = batcherWith({ retry: 1 }, items => items.splice(0) && raise())
    expectStop((await drive(batcher, [1, 2])).error, boom, [1, 2], [])
    expect(log.items[1]).toEqual([1, 2])
  })

  test.each([0, 1])('starts no attempt of any batch during a retryAfter, with retry %d', async retry => {
    const options = { size: 1, concurrency: 2, retry, onFailure() {} }
    const { batcher, log } = batcherWith(options, async ([item], { attempt }) => {
      if (item === 1 && attempt === 1) throw { retryAfter: 2000 }
      await sleep(10)
    })
    await batcher.add(1)
    await tick(5)
    await drive(batcher, [2, 3])
    expect(log.times).toEqual(retry ? [0, 2000, 2000, 2010] : [0, 2000, 2000])
  })

  test('keeps to the longest of several retryAfter pauses', async () => {
    const { batcher, log } = batcherWith<number>({ size: 1, concurrency: 3, retry: 1 }, async ([ms], c) => {
      await sleep(200 * (c.index + 1))
      if (c.attempt === 1) throw { retryAfter: ms }
    })
    await drive(batcher, [1000, 3000, 10])
    expect(log.times).toEqual([0, 0, 0, 3400, 3400, 3400])
  })

  test('is called off by a stop, which leaves its items unsent', async () => {
    const fatal = { retryable: false }
    const { batcher } = batcherWith({ size: 1, concurrency: 3, retry: 1 }, async ([item]) => {
      if (item !== 1) await sleep(item === 2 ? 10 : 20)
      throw item === 2 ? fatal : boom
    })
    const done = await drive(batcher, [1, 2, 3])
    expect(done.at).toBe(20)
    expectStop(done.error, fatal, [2], [1, 3])
  })
})

describe('timeout', () => {
  test('fails the attempt and aborts its signal, though the handler never ends', async () => {
    const { batcher, log } = batcherWith({ timeout: '1s' }, forever)
    const done = await drive(batcher, [1])
    const { reason } = log.contexts[0]?.signal ?? {}
    expect(reason).toMatchObject({ name: 'TimeoutError', message: 'Timed out after 1000 ms' })
    expect(done.at).toBe(1000)
    expectStop(done.error, reason, [1], [])
  })

  test('counts for each attempt, and what a late handler does is ignored', async () => {
    const { batcher, log } = batcherWith({ timeout: 50, retry: 1 }, async (_, { attempt, fail }) => {
      await sleep(attempt === 1 ? 160 : 40)
      if (attempt > 1) return
      fail(0, boom)
      throw boom
    })
    expect(await drive(batcher, [1])).toMatchObject({ state: 'resolved', at: 190 })
    expect(log.contexts.map(context => context.signal.aborted)).toEqual([true, false])
    expect(batcher.stats).toMatchObject({ delivered: 1, failed: 0 })
  })

  test('does not take a handler that returns on its signal to have delivered', async () => {
    const { batcher } = batcherWith(
      { timeout: 50 },
      (_, { signal }) => new Promise(resolve => signal.addEventListener('abort', resolve)),
    )
    expect((await drive(batcher, [1])).error).toMatchObject({ failed: [1] })
  })
})

describe('bisect', () => {
  test('finds one bad item in eight with seven calls, and stores the others once', async () => {
    const onFailure = vi.fn()
    const { batcher, log } = batcherWith({ bisect: true, onFailure }, refuse(5))
    await drive(batcher, range(1, 8))
    expect(log.items).toEqual([range(1, 8), range(1, 4), range(5, 8), [5, 6], [5], [6], [7, 8]])
    expect(onFailure).toHaveBeenCalledExactlyOnceWith([{ item: 5, error: boom }])
    expect(batcher.stats).toMatchObject({ delivered: 7, failed: 1, batches: 1, retries: 0 })
  })

  test('gives each half its own retries', async () => {
    const { batcher, log } = batcherWith({ bisect: true, retry: 1 }, refuse(1))
    expectStop((await drive(batcher, [1, 2])).error, boom, [1], [])
    expect(log.items).toEqual([[1, 2], [1, 2], [1], [1], [2]])
    expect(log.contexts.map(context => context.attempt)).toEqual([1, 2, 1, 2, 1])
  })

  test.each([
    [boom, [3]],
    [other, [1, 2, 3]],
  ])('takes a test that picks the errors to do it for', async (picked, failed) => {
    const { batcher } = batcherWith({ bisect: error => error === picked }, refuse(3))
    expectStop((await drive(batcher, [1, 2, 3])).error, boom, failed, [])
  })

  test('leaves alone the items that fail has named', async () => {
    const { batcher, log } = batcherWith({ bisect: true }, (_, { fail }) => [0, 1].map(i => fail(i, boom)))
    expectStop((await drive(batcher, [1, 2, 3])).error, boom, [1, 2], [])
    expect(log.items).toHaveLength(1)
  })
})

describe('onFailure and maxFailures', () => {
  test('onFailure is awaited, and then work goes on', async () => {
    const { batcher, log } = batcherWith({ size: 1, onFailure: () => sleep(30) }, () => raise())
    expect(await drive(batcher, [1, 2])).toMatchObject({ state: 'resolved', at: 60 })
    expect(log.times).toEqual([0, 30])
  })

  test('an onFailure that rejects stops the work, and its items are in the error', async () => {
    const onFailure = async (failures: unknown[]) => failures.splice(0) && raise(other)
    const { batcher } = batcherWith({ size: 1, onFailure }, () => raise())
    expectStop((await drive(batcher, [1, 2])).error, other, [1], [2])
  })

  test.each([
    [0, [], [1, 2], [3, 4, 5, 6]],
    [3, [1, 2], [3, 4], [5, 6]],
    [4, [1, 2, 3, 4], [5, 6], []],
  ])(
    'the batch that would pass maxFailures %d goes to the error alone',
    async (max, told, failed, unsent) => {
      const taken: number[] = []
      const onFailure = (failures: Failure<number>[]) => taken.push(...failures.map(({ item }) => item))
      const options = { size: 2, maxPending: 6, maxFailures: max, onFailure }
      const { batcher } = batcherWith(options, () => sleep(1).then(() => raise()))
      expectStop((await drive(batcher, range(1, 6))).error, boom, failed, unsent)
      expect(taken).toEqual(told)
    },
  )
})

test('onAttempt is told of each finished attempt', async () => {
  const events: AttemptEvent<string>[] = []
  const options: BatcherOptions<string> = { size: 2, bytes: 9, retry: 2, onAttempt: e => events.push(e) }
  const { batcher } = batcherWith(options, async (_, { attempt, fail }) => {
    await sleep(attempt * 10)
    if (attempt === 1) throw boom
    if (attempt === 2) fail(1, other)
  })
  await drive(batcher, ['a', 'bb'])
  const batch = { index: 0, key: undefined, reason: 'size' }
  expect(events).toEqual([
    { ...batch, attempt: 1, items: ['a', 'bb'], bytes: 3, duration: 10, error: boom },
    { ...batch, attempt: 2, items: ['a', 'bb'], bytes: 3, duration: 20, error: other },
    { ...batch, attempt: 3, items: ['bb'], bytes: 2, duration: 30, error: undefined },
  ])
})

describe('signal', () => {
  test('settles every promise at once: items in flight are failed, waiting ones unsent', async () => {
    const stop = new AbortController()
    const onFailure = vi.fn()
    const options = { size: 2, maxPending: 5, retry: 3, bisect: true, onFailure, signal: stop.signal }
    const { batcher, log } = batcherWith(options, forever)
    for (const item of range(1, 5)) await batcher.add(item)
    const calls = [batcher.flush(), batcher.add(6), batcher.close()].map(watch)
    stop.abort(boom)
    await tick()
    for (const { error } of calls) expectStop(error, boom, [1, 2], [3, 4, 5])
    expect(log.items).toEqual([[1, 2]])
    expect(log.contexts[0]?.signal.reason).toBe(boom)
    expect(onFailure).not.toHaveBeenCalled()
    expect(vi.getTimerCount()).toBe(0)
  })

  test('leaves the items that wait for a retry unsent', async () => {
    const stop = new AbortController()
    const { batcher } = batcherWith({ retry: 1, signal: stop.signal }, (_, { fail }) => fail(1, other))
    setTimeout(() => stop.abort(boom), 10)
    const done = await drive(batcher, [1, 2])
    expect(done.at).toBe(10)
    expectStop(done.error, boom, [], [2])
  })

  test('keeps the halves of a bisection apart', async () => {
    const stop = new AbortController()
    const { batcher } = batcherWith({ bisect: true, signal: stop.signal }, items =>
      items.length > 2 ? raise(other) : forever(),
    )
    setTimeout(() => stop.abort(boom), 10)
    expectStop((await drive(batcher, range(1, 8))).error, boom, [1, 2], range(3, 8))
  })

  test('that is already aborted lets nothing in', async () => {
    const { batcher, log } = batcherWith({ size: 1, signal: AbortSignal.abort(boom) })
    expectStop((await drive(batcher, [1])).error, boom, [], [])
    expect(log.items).toEqual([])
  })

  test.each([1, 2])('may be aborted by the handler itself, with size %d', async size => {
    const stop = new AbortController()
    const { batcher } = batcherWith({ size, signal: stop.signal }, () => {
      stop.abort(boom)
      return forever()
    })
    expectStop((await drive(batcher, range(1, 3))).error, boom, range(1, size), [])
  })

  test('does not undo a batch whose handler has just returned', async () => {
    const stop = new AbortController()
    const { batcher } = batcherWith({ size: 2, signal: stop.signal }, () => stop.abort(boom))
    expectStop((await drive(batcher, [1, 2])).error, boom, [], [])
    expect(batcher.stats.delivered).toBe(2)
  })

  test("starts nothing for a flush from one of the user's own abort listeners", async () => {
    const stop = new AbortController()
    const { batcher, log } = batcherWith({ signal: stop.signal }, forever)
    const flushed = new Promise(resolve =>
      stop.signal.addEventListener('abort', () => resolve(batcher.flush())),
    )
    await batcher.add(1)
    stop.abort(boom)
    expectStop(await flushed.catch(error => error), boom, [], [1])
    expect(log.items).toEqual([])
  })

  test('ends the wait for a stuck handler after a failure, whose cause stands', async () => {
    const stop = new AbortController()
    const { batcher } = batcherWith({ size: 1, concurrency: 2, signal: stop.signal }, ([item]) =>
      item === 1 ? forever() : raise(),
    )
    setTimeout(() => stop.abort(other), 10)
    const done = await drive(batcher, [1, 2])
    expect(done.at).toBe(10)
    expectStop(done.error, boom, [2, 1], [])
  })
})

test('an id stays through the retries of the same items, and halves and other batches get their own', async () => {
  const options = { size: 2, retry: 1, bisect: true, onFailure() {} }
  const { log, batcher } = batcherWith(options, items => items.includes(2) && raise())
  await drive(batcher, [1, 2, 3])
  const ids = log.contexts.map(context => ({ ...context }).id)
  expect(log.items).toEqual([[1, 2], [1, 2], [1], [2], [2], [3]])
  expect(ids.map(id => ids.indexOf(id))).toEqual([0, 0, 2, 3, 3, 5])
  expect(ids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/)
})

test('an async onAttempt that rejects stops the work, as a throw does', async () => {
  const { batcher } = batcherWith({ size: 1, onAttempt: async () => raise() })
  const done = await drive(batcher, [1])
  expectStop(done.error, boom, [], [])
})
