import { Buffer } from 'node:buffer'
import { Accumulator, type BatchInfo, type Limits, OversizeError } from '@batch/core'
import { describe, expect, test, vi } from 'vitest'
import { boom, raise, range, tick, useFakeClock } from './sink.js'

useFakeClock()

function collect<T>(limits?: Limits<T>, items: T[] = []) {
  const log = { items: [] as T[][], times: [] as number[], reasons: [] as string[], infos: [] as BatchInfo[] }
  const acc = new Accumulator<T>((batch, info) => {
    log.items.push(batch)
    log.times.push(Date.now())
    log.reasons.push(info.reason)
    log.infos.push(info)
  }, limits)
  for (const item of items) acc.add(item)
  return { acc, log }
}

function group<T>(limits: Limits<T> | undefined, items: T[]) {
  const { acc, log } = collect(limits, items)
  acc.flush()
  return log
}

/** Adds each item at its time, and lets all timers run. */
function play(limits: Limits<string>, times: Record<string, number>) {
  const { acc, log } = collect(limits)
  for (const [item, at] of Object.entries(times)) {
    vi.advanceTimersByTime(at - Date.now())
    acc.add(item)
  }
  vi.runAllTimers()
  return log
}

const lengths = (log: { items: unknown[][] }) => log.items.map(items => items.length)
const sizeOf = (item: number) => item
const initial = (item: string) => item[0]

describe('size', () => {
  test('closes a batch within the add that fills it', () => {
    const { acc, log } = collect({ size: 2 }, [1, 2, 3])
    expect(log.items).toEqual([[1, 2]])
    acc.flush()
    acc.flush()
    expect(log.items).toEqual([[1, 2], [3]])
    expect(log.infos).toEqual([
      { index: 0, key: undefined, bytes: 0, reason: 'size' },
      { index: 1, key: undefined, bytes: 0, reason: 'flush' },
    ])
  })

  test('of 1 sends each item alone, with no timer', () => {
    expect(collect({ size: 1, every: 100 }, [1, 2]).log.items).toEqual([[1], [2]])
    expect(vi.getTimerCount()).toBe(0)
  })

  test.each([undefined, {}, { key: () => 1 }, { size: undefined }])('is 100 with no limit: %o', limits => {
    expect(lengths(group(limits, range(1, 250)))).toEqual([100, 100, 50])
  })

  test.each<Limits<number>>([
    { every: 5 },
    { idle: 5 },
    { bytes: 1, sizeOf: () => 0 },
    { flushWhen: () => false },
    { splitBefore: () => false },
  ])('is capped at 100,000 under another limit: %o', limits => {
    expect(lengths(group(limits, range(0, 100_000)))).toEqual([100_000, 1])
  })

  test('of Infinity lifts the cap', () => {
    expect(lengths(group({ size: Infinity }, range(0, 100_000)))).toEqual([100_001])
  })
})

describe('bytes', () => {
  test('is tested before an item joins: 60, 60, 30 under 100', () => {
    const log = group({ bytes: 100, sizeOf }, [60, 60, 30])
    expect(log.items).toEqual([[60], [60, 30]])
    expect(log.infos).toMatchObject([
      { bytes: 60, reason: 'bytes' },
      { bytes: 90, reason: 'flush' },
    ])
  })

  test('closes a batch at once when it is exactly full', () => {
    const { log } = collect({ bytes: 100, sizeOf }, [60, 40, 100])
    expect(log.items).toEqual([[60, 40], [100]])
    expect(log.reasons).toEqual(['bytes', 'bytes'])
  })

  test("counts UTF-8, so 'ééé' twice is over 10", () => {
    expect(group({ bytes: 10 }, ['ééé', 'ééé']).items).toEqual([['ééé'], ['ééé']])
  })

  test.each([
    ['ASCII', 'abc', 3],
    ['an emoji', 'a😀', 5],
    ['a lone surrogate', '\ud800', 3],
    ['a Buffer', Buffer.from('abcd'), 4],
    ['a view', new Uint32Array(8).subarray(0, 2), 8],
    ['an ArrayBuffer', new ArrayBuffer(7), 7],
    ['an object', { a: 'é' }, 10],
    ['a bigint', 1234n, 4],
    ['nested bigints', { é: [1n, -20n] }, 14],
    ['null', null, 4],
    ['undefined', undefined, 0],
  ])('measures %s', (_, item, bytes) => {
    expect(group<unknown>({ bytes: 100 }, [item]).infos).toMatchObject([{ bytes }])
  })

  test.each([
    ['12', 12],
    ['12B', 12],
    ['1kb', 1000],
    ['1.5 KB', 1500],
    ['256KiB', 262_144],
    ['1MB', 1e6],
    ['1MiB', 2 ** 20],
    ['2GB', 2e9],
    ['1GiB', 2 ** 30],
  ])('reads %s as %d', (bytes, limit) => {
    expect(group({ bytes, sizeOf }, [limit - 1, 1, 1]).items).toEqual([[limit - 1, 1], [1]])
  })

  test('counts overhead once a batch', () => {
    const log = group({ bytes: 100, overhead: '30B', sizeOf }, [30, 30, 30])
    expect(log.items).toEqual([[30, 30], [30]])
    expect(log.infos).toMatchObject([{ bytes: 90 }, { bytes: 60 }])
  })

  test('must be given for sizeOf and overhead to be used', () => {
    expect(group({ sizeOf: () => raise(), overhead: 5 }, [1]).infos).toMatchObject([{ bytes: 0 }])
  })
})

describe('oversize', () => {
  test('refuses the item by default, counting overhead, and leaves the open batch alone', () => {
    const { acc, log } = collect({ bytes: 100, overhead: 10, sizeOf }, [1])
    expect(() => acc.add(91)).toThrow(OversizeError)
    expect(() => acc.add(91)).toThrow(/100 bytes or less, got 101/)
    expect(() => acc.add(91)).toThrow(
      expect.objectContaining({ name: 'OversizeError', item: 91, bytes: 101, limit: 100 }),
    )
    acc.add(2)
    acc.flush()
    expect(log.items).toEqual([[1, 2]])
  })

  test("'alone' gives it a batch of its own, in order", () => {
    const log = group({ bytes: 100, sizeOf, oversize: 'alone' }, [1, 0, 500, 0, 2])
    expect(log.items).toEqual([[1, 0], [500], [0, 2]])
  })
})

describe('every', () => {
  test('makes no call and holds no timer while there are no items', () => {
    const { log } = collect({ every: 100 })
    expect(vi.getTimerCount()).toBe(0)
    vi.advanceTimersByTime(1000)
    expect(log.items).toEqual([])
  })

  test('counts from the first item of each batch', () => {
    expect(play({ size: 2, every: 100 }, { a: 0, b: 10, c: 90 })).toMatchObject({
      items: [['a', 'b'], ['c']],
      times: [10, 190],
      reasons: ['size', 'every'],
    })
  })

  test('is not moved by later items', () => {
    const log = play({ every: 100 }, { a: 0, b: 30, c: 60, d: 90, e: 120 })
    expect(log).toMatchObject({ items: [['a', 'b', 'c', 'd'], ['e']], times: [100, 220] })
  })

  test('sleeps when idle, and wakes on the next item', () => {
    const { acc, log } = collect({ every: 100, size: 1000 }, [1, 2])
    vi.advanceTimersByTime(100)
    expect(vi.getTimerCount()).toBe(0)
    vi.advanceTimersByTime(900)
    acc.add(3)
    vi.advanceTimersByTime(100)
    expect(log).toMatchObject({ items: [[1, 2], [3]], times: [100, 1100] })
  })

  test.each([
    ['500ms', 500],
    ['2s', 2000],
    ['.5 s', 500],
    ['1.5m', 90_000],
    ['1h', 3_600_000],
  ])('reads %s as %d', (every, ms) => {
    expect(play({ every }, { a: 0 }).times).toEqual([ms])
  })

  test('of Infinity sets no timer', () => {
    expect(play({ every: Infinity }, { a: 0 }).items).toEqual([])
  })

  test.runIf(globalThis.process?.nextTick)(
    'of 0 waits for the current promise callbacks, and no longer',
    async () => {
      const { acc, log } = collect<number>({ every: 0 })
      for (const item of range(1, 50)) acc.add(await item)
      expect(log.items).toEqual([])
      await new Promise(resolve => process.nextTick(resolve))
      expect(log).toMatchObject({ items: [range(1, 50)], reasons: ['every'] })
    },
  )

  test('of 0 does not cut short the batch after a flushed one', async () => {
    const { acc, log } = collect({ every: 0 }, [1])
    acc.flush()
    acc.add(2)
    await tick()
    expect(log).toMatchObject({ items: [[1], [2]], reasons: ['flush', 'every'] })
  })

  test('of 0 works on a host without process.nextTick', async () => {
    const { log } = collect({ every: 0 }, [1, 2])
    vi.stubGlobal('process', undefined)
    await Promise.resolve()
    vi.unstubAllGlobals()
    expect(log.items).toEqual([])
    vi.advanceTimersByTime(0)
    expect(log.items).toEqual([[1, 2]])
  })

  test('reads the clock for few of the items that come fast', () => {
    const now = vi.spyOn(performance, 'now')
    collect({ every: 100 }, range(1, 6400))
    expect(now.mock.calls.length).toBeGreaterThanOrEqual(100)
    expect(now.mock.calls.length).toBeLessThan(110)
  })
})

describe('idle', () => {
  test('closes a batch after a quiet interval', () => {
    expect(play({ idle: 50 }, { a: 0, b: 40, c: 80, d: 200 })).toMatchObject({
      items: [['a', 'b', 'c'], ['d']],
      times: [130, 250],
      reasons: ['idle', 'idle'],
    })
  })

  test('gives way to every when the items never stop', () => {
    expect(play({ idle: 50, every: 100 }, { a: 0, b: 40, c: 80, d: 120 })).toMatchObject({
      items: [['a', 'b', 'c'], ['d']],
      times: [100, 170],
      reasons: ['every', 'idle'],
    })
  })

  test('counts the silence of each key apart', () => {
    const log = play({ idle: 50, key: initial }, { a1: 0, b1: 10, a2: 40 })
    expect(log).toMatchObject({ items: [['b1'], ['a1', 'a2']], times: [60, 90] })
  })
})

describe('flushWhen', () => {
  test('sees the batch with the new item in it', () => {
    const log = group<number>({ flushWhen: items => items.length === 10 }, range(1, 21))
    expect(lengths(log)).toEqual([10, 10, 1])
    expect(log.reasons).toEqual(['flushWhen', 'flushWhen', 'flush'])
  })

  test('takes a list of conditions, of which any closes the batch, beside a quiet interval', () => {
    const flushWhen: Limits<string>['flushWhen'] = [items => items.at(-1) === '!', items => items.length > 2]
    expect(play({ flushWhen, idle: 100 }, { '!': 0, a: 1, b: 2, c: 3, d: 4 })).toMatchObject({
      items: [['!'], ['a', 'b', 'c'], ['d']],
      times: [0, 3, 104],
    })
  })
})

describe('splitBefore', () => {
  test('starts a new batch with the item, and is not asked about a first item', () => {
    const splitBefore = vi.fn((item: string, items: readonly string[]) => item[0] !== items[0]?.[0])
    const log = group({ splitBefore }, ['a1', 'a2', 'b1'])
    expect(log).toMatchObject({ items: [['a1', 'a2'], ['b1']], reasons: ['splitBefore', 'flush'] })
    expect(splitBefore.mock.calls.map(([item]) => item)).toEqual(['a2', 'b1'])
  })
})

describe('key and maxKeys', () => {
  test('each key has its own batch and deadline', () => {
    const log = play({ key: initial, size: 2, every: 100 }, { a1: 0, b1: 10, a2: 20, a3: 30 })
    expect(log).toMatchObject({ items: [['a1', 'a2'], ['b1'], ['a3']], times: [20, 110, 130] })
    expect(log.infos.map(info => info.key)).toEqual(['a', 'b', 'a'])
  })

  test('keys are compared as in a Map', () => {
    const log = group<unknown>({ key: item => item }, [1, '1', NaN, undefined, '__proto__', NaN, undefined])
    expect(log.items).toEqual([[1], ['1'], [NaN, NaN], [undefined, undefined], ['__proto__']])
  })

  test('a key past maxKeys closes the oldest batch', () => {
    const { log } = collect({ key: initial, maxKeys: 2 }, ['a1', 'b1', 'a2', 'c1'])
    expect(log).toMatchObject({ items: [['a1', 'a2']], reasons: ['maxKeys'] })
  })

  test('maxKeys is 1,000 by default', () => {
    expect(collect<number>({ key: item => item }, range(1, 1001)).log.items).toEqual([[1]])
  })
})

describe('the onBatch of an Accumulator', () => {
  test('may add items', () => {
    const seen: number[][] = []
    const acc = new Accumulator<number>(
      items => {
        seen.push(items)
        if (items[0] === 1) for (const item of [3, 4, 5]) acc.add(item)
      },
      { size: 2 },
    )
    for (const item of [1, 2, 6]) acc.add(item)
    expect(seen).toEqual([range(1, 2), range(3, 4), range(5, 6)])
  })

  test('throws out of add, and is not given that batch again', () => {
    const onBatch = vi.fn().mockImplementationOnce(() => raise())
    const acc = new Accumulator(onBatch, { size: 1 })
    expect(() => acc.add(1)).toThrow(boom)
    acc.add(2)
    expect(onBatch.mock.calls.map(([items]) => items)).toEqual([[1], [2]])
  })

  test('gets every batch of a flush though it throws, and all its errors come out', () => {
    const acc = new Accumulator<number>(items => raise(items[0]), { key: item => item })
    acc.add(1)
    acc.add(2)
    expect(() => acc.flush()).toThrow(expect.objectContaining({ name: 'AggregateError', errors: [1, 2] }))
  })
})
