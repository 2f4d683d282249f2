import { getEventListeners } from 'node:events'
import { Accumulator, type BatchError, type BatcherOptions, batches } from '@batch/core'
import { describe, expect, test, vi } from 'vitest'
import {
  batcherWith,
  boom,
  drive,
  expectStop,
  forever,
  raise,
  range,
  type sink,
  sleep,
  tick,
  useFakeClock,
  watch,
} from './sink.js'

useFakeClock()

function gated(rate: string, options: BatcherOptions<number>, act?: Parameters<typeof sink<number>>[0]) {
  const { log, batcher } = batcherWith({ every: Infinity, size: 100, ...options, rate }, act)
  const add = (item: number) => batcher.add(item)
  const run = async (items: number[]) => {
    for (const item of items) watch(add(item))
    const done = watch(batcher.close())
    await vi.runAllTimersAsync()
    return done
  }
  return { log, add, run }
}

describe('promise 1: one outcome', () => {
  test('every accepted item is delivered, failed or unsent, exactly once', async () => {
    const told: number[] = []
    const options: BatcherOptions<number> = {
      size: 3,
      maxPending: 10,
      maxFailures: 1,
      onFailure: failures => told.push(...failures.map(({ item }) => item)),
    }
    const { batcher, log } = batcherWith(options, (_, { fail }) => sleep(1).then(() => fail(1, boom)))
    expectStop((await drive(batcher, range(1, 10))).error, boom, [5], range(7, 10))
    expect(told).toEqual([2])
    expect(log.items.flat()).toEqual(range(1, 6))
    expect(batcher.stats).toMatchObject({ received: 10, delivered: 4, failed: 2, pending: 4 })
  })

  test('any value is an item', async () => {
    const values = [0, '', false, null, undefined, NaN, [1, [2]], forever()]
    const good = batcherWith({ size: 3 })
    await drive(good.batcher, values)
    expect(good.log.items.flat()).toStrictEqual(values)

    const bad = batcherWith({ size: 5, retry: 1 }, () => raise())
    expectStop((await drive(bad.batcher, values)).error, boom, values.slice(0, 5), values.slice(5))
    expect((await batches(values).next()).value).toStrictEqual(values)
  })
})

describe('promise 2: hard limits', () => {
  test('no batch is empty or over a limit, whatever closed it', async () => {
    const options: BatcherOptions<number> = { size: 3, bytes: 10, overhead: 1, sizeOf: n => n, every: 5 }
    const { batcher, log } = batcherWith(options, () => sleep(20))
    await batcher.add(1)
    await tick(5)
    await batcher.add(5)
    await tick(10)
    for (const item of [5, 1, 1, 1]) batcher.add(item)
    batcher.flush()
    batcher.flush()
    await drive(batcher, [9, 2])
    expect(log.items).toEqual([[1], [5], [5, 1, 1], [1], [9], [2]])
    expect(log.contexts.map(({ reason }) => reason).join()).toBe('every,bytes,size,flush,bytes,end')
  })
})

describe('promise 3: a true deadline', () => {
  test('every holds under a trickle and in silence', async () => {
    const { batcher, log } = batcherWith({ every: 100 })
    for (const item of range(1, 5)) await batcher.add(item).then(() => tick(30))
    await tick(1000)
    expect(log).toMatchObject({ items: [range(1, 4), [5]], times: [100, 220] })
  })

  // In these the clock moves and no timer ever fires.
  test('every holds under a source that never pauses', async () => {
    let now = 0
    vi.spyOn(performance, 'now').mockImplementation(() => now)
    const { batcher, log } = batcherWith({ every: 100 })
    for (; now <= 210; now += 10) await batcher.add(now)
    expect(log.items.map(items => items.at(-1))).toEqual([100, 210])
  })

  test('a deadline is seen within 64 items, however fast they came before', () => {
    const now = vi.spyOn(performance, 'now')
    const lateness = range(1000, 1070).map(early => {
      now.mockReturnValue(0)
      let length = Infinity
      const acc = new Accumulator(items => (length = items.length), { every: 100 })
      for (const item of range(1, early)) acc.add(item)
      now.mockReturnValue(100)
      for (const item of range(1, 70)) acc.add(item)
      return length - early
    })
    expect(Math.max(...lateness)).toBeLessThanOrEqual(64)
  })

  test('a quiet key meets its deadline while another floods', () => {
    let now = 0
    vi.spyOn(performance, 'now').mockImplementation(() => now)
    const closed: unknown[] = []
    const acc = new Accumulator((_, { key }) => closed.push([key, now]), { every: 100, key: item => item })
    acc.add('quiet')
    for (now = 50; now < 140; now++) acc.add('flood')
    expect(closed).toEqual([['quiet', 100]])
  })

  test('batches keeps it for a source that never pauses', async () => {
    let now = 0
    vi.spyOn(performance, 'now').mockImplementation(() => now)
    function* clock() {
      for (; ; now++) yield now
    }
    expect((await batches(clock(), { every: 100 }).next()).value).toEqual(range(0, 100))
  })
})

describe('promise 4: done means done', () => {
  test.each(['flush', 'close'] as const)('%s covers items in flight and in retry', async method => {
    const { batcher } = batcherWith({ size: 2, concurrency: 2, retry: 1 }, async ([first], { attempt }) => {
      await sleep(10)
      if (first === 1 && attempt === 1) throw boom
    })
    for (const item of [1, 2, 3]) await batcher.add(item)
    const done = watch(batcher[method]())
    await tick(1000)
    expect(done).toMatchObject({ state: 'resolved', at: 120 })
  })

  test('flush waits for no later item, and sends none early', async () => {
    const { batcher, log } = batcherWith<number>({ size: 2, concurrency: 2 }, ([ms = 0]) => sleep(ms))
    await batcher.add(10)
    const flushed = watch(batcher.flush())
    for (const item of [500, 500, 1]) await batcher.add(item)
    await tick(2000)
    expect(flushed).toMatchObject({ state: 'resolved', at: 10 })
    expect(log.times).toEqual([0, 0, 1000])
  })
})

describe('promise 5: bounded memory', () => {
  test('a stalled sink stops the source though the timer closes every batch, and all arrives on resume', async () => {
    const stall = sleep(10_000)
    const { batcher, log } = batcherWith({ size: 5, every: 10 }, () => stall)
    const produce = async () => {
      for (const item of range(1, 50)) await batcher.add(item).then(() => sleep(20))
    }
    produce()
    await tick(9999)
    expect(batcher.stats.received).toBe(6)
    await tick(5000)
    expect(log.items.flat()).toEqual(range(1, 50))
  })

  test('ever new keys are bounded too', () => {
    const { batcher } = batcherWith({ key: item => item, maxKeys: 10 }, forever)
    expect(range(1, 100).filter(item => batcher.tryAdd(item))).toHaveLength(12)
  })

  test.each([{}, { maxPending: 7 }, { maxKeys: 3 }])('many keys never deadlock it: %o', async bound => {
    const options = { size: 10, every: Infinity, concurrency: 2, key: (n: number) => n % 50, ...bound }
    const { batcher } = batcherWith(options, () => sleep(1))
    expect((await drive(batcher, range(1, 600))).state).toBe('resolved')
    expect(batcher.stats.delivered).toBe(600)
  })
})

describe('promise 6: full batches under pressure', () => {
  test('a due batch with no slot keeps filling, up to its limits', async () => {
    const { batcher, log } = batcherWith({ size: 4, every: 5 }, () => sleep(100))
    for (const item of range(1, 5)) await batcher.add(item).then(() => tick(10))
    await drive(batcher, [6])
    expect(log.items).toEqual([[1], [2, 3, 4, 5], [6]])
  })

  test('so does one behind another of its key', async () => {
    const { batcher, log } = batcherWith({ every: 5, concurrency: 2, key: () => 'k' }, () => sleep(100))
    for (const item of range(1, 4)) await batcher.add(item).then(() => tick(10))
    await tick(200)
    expect(log).toMatchObject({ items: [[1], [2, 3, 4]], times: [5, 105] })
  })

  test('so does one that the rate holds back', async () => {
    const { add, log } = gated('1/s', { every: 5, concurrency: 10 })
    for (const item of range(1, 4)) await add(item).then(() => tick(100))
    await tick(1000)
    expect(log).toMatchObject({ items: [[1], [2, 3, 4]], times: [5, 1005] })
  })
})

describe('promise 7: the rate holds', () => {
  test('at 5 a second, of ten batches at 999 five start then and the rest at 1,999', async () => {
    const { run, log } = gated('5/s', { size: 1, concurrency: 10 })
    await tick(999)
    await run(range(1, 10))
    expect(log.times).toEqual([...Array(5).fill(999), ...Array(5).fill(1999)])
  })

  test('retries count: at 1 a second, four batches and two retries are each 1,000 apart', async () => {
    const { run, log } = gated(
      '1/s',
      { size: 1, concurrency: 10, retry: 1 },
      (_, { index, attempt }) => index % 2 && attempt === 1 && raise(),
    )
    expect((await run(range(1, 4))).state).toBe('resolved')
    expect(log.times).toEqual([0, 1000, 2000, 3000, 4000, 5000])
  })

  test('bisected halves count', async () => {
    const { run, log } = gated('1/s', { bisect: true }, items => items.length > 1 && raise())
    await run([1, 2])
    expect(log.times).toEqual([0, 1000, 2000])
  })

  test('a batch that leaves the gate makes room at once', async () => {
    const { add } = gated('1/s', { size: 1 }, ([item]) => item === 2 && forever())
    const adds = range(1, 3).map(item => watch(add(item)))
    await tick(2000)
    expect(adds.map(({ at }) => at)).toEqual([0, 0, 1000])
  })

  test('an abort ends the wait at the gate', async () => {
    const stop = new AbortController()
    setTimeout(() => stop.abort(boom), 10)
    const done = await gated('1/s', { size: 1, signal: stop.signal }).run([1, 2])
    expectStop(done.error, boom, [], [2])
    expect(Date.now()).toBe(10)
  })
})

describe('promise 8: order', () => {
  test('with concurrency 1, a retry goes before the next batch', async () => {
    const { batcher, log } = batcherWith({ size: 1, retry: 2 }, (_, c) => c.index + c.attempt < 3 && raise())
    await drive(batcher, [1, 2, 3])
    expect(log.items.flat()).toEqual([1, 1, 1, 2, 2, 3])
  })

  test('within a key too, while other keys go ahead', async () => {
    const options = { size: 1, retry: 1, concurrency: 3, key: (item: string) => item[0] }
    const { batcher, log } = batcherWith(options, (_, c) => c.index === 0 && c.attempt === 1 && raise())
    await drive(batcher, ['a1', 'a2', 'b1', 'b2'])
    expect(log.items.flat()).toEqual(['a1', 'b1', 'b2', 'a1', 'a2'])
  })
})

// process.test.ts shows promises 9 and 10 in real processes as well.
describe('promise 9: nothing lingers', () => {
  test('a batcher holds a timer and a listener only while it has items', async () => {
    const { signal } = new AbortController()
    const { batcher } = batcherWith({ every: 100, idle: 50, timeout: 1000, signal })
    const held = () => [vi.getTimerCount(), getEventListeners(signal, 'abort').length]
    expect(held()).toEqual([0, 0])
    for (const empty of [() => tick(50), () => batcher.flush(), () => batcher.close()]) {
      await batcher.add(1)
      await batcher.add(2)
      expect(held()).toEqual([1, 1])
      await empty()
      expect(held()).toEqual([0, 0])
    }
  })

  test('nor does it hold any after a stop', async () => {
    const { signal } = new AbortController()
    const { batcher } = batcherWith({ size: 2, signal }, () => raise({ retryAfter: 5000 }))
    for (const item of [1, 2, 3]) batcher.tryAdd(item)
    await tick()
    expect([vi.getTimerCount(), getEventListeners(signal, 'abort').length]).toEqual([0, 0])
  })
})

describe('promise 10: no silent failure', () => {
  test('a stop that nobody waits on goes to the console once, and the next call rejects', async () => {
    const { batcher } = batcherWith({ every: 10 }, () => raise())
    await batcher.add(1)
    await tick(100)
    const error: BatchError = await batcher.add(2).catch(error => error)
    await tick(100)
    expectStop(error, boom, [1], [])
    expect(console.error).toHaveBeenCalledExactlyOnceWith(error)
  })

  test('a stop that a caller hears of stays off the console', async () => {
    await drive(batcherWith({}, () => raise()).batcher, [1])
    await drive(batcherWith({ signal: AbortSignal.abort() }).batcher, [1])
    await tick(100)
    expect(console.error).not.toHaveBeenCalled()
  })

  test.each<[string, BatcherOptions<number>]>([
    ['onFailure', { onFailure: () => raise() }],
    ['onAttempt', { onAttempt: () => raise() }],
    ['retry.when', { retry: { retries: 1, when: () => raise() } }],
    ['bisect', { bisect: () => raise() }],
  ])('what %s throws stops the work', async (_, options) => {
    const { batcher } = batcherWith(options, () => raise('refused'))
    expectStop((await drive(batcher, [1, 2])).error, boom, [1, 2], [])
  })

  test('what sizeOf throws about a retry stops the work', async () => {
    const sizeOf = vi.fn(() => raise() as number).mockReturnValueOnce(1)
    const { batcher } = batcherWith({ bytes: 9, sizeOf, retry: 1 }, (_, c) => c.attempt === 1 && raise('no'))
    expectStop((await drive(batcher, [1])).error, boom, [], [])
    expect(batcher.stats.delivered).toBe(1)
  })

  test("what an Accumulator's onBatch throws comes out of the timer", () => {
    new Accumulator(() => raise(), { every: 10 }).add(1)
    expect(() => vi.advanceTimersByTime(10)).toThrow(boom)
  })
})
