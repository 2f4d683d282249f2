import { describe, expect, test, vi } from 'vitest'
import { batcherWith, drive, forever, range, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

describe('a Batcher', () => {
  test('sends 100 items at a time, or what it has after a second', async () => {
    const { batcher, log } = batcherWith<number>({})
    for (const item of range(1, 150)) await batcher.add(item)
    await tick(5000)
    expect(log).toMatchObject({ items: [range(1, 100), range(101, 150)], times: [0, 1000] })
  })

  test('has no default every once idle is set', async () => {
    const { batcher, log } = batcherWith({ idle: '5s' })
    await batcher.add(1)
    await tick(9000)
    expect(log.times).toEqual([5000])
  })

  test('tells the handler about the batch', async () => {
    const { batcher, log } = batcherWith<string>({ size: 2, bytes: 99, key: item => item[0] })
    for (const item of ['a1', 'a22', 'b1']) await batcher.add(item)
    await batcher.flush()
    await drive(batcher, ['c'])
    expect(log.contexts).toMatchObject([
      { index: 0, key: 'a', bytes: 5, reason: 'size', attempt: 1 },
      { index: 1, key: 'b', bytes: 2, reason: 'flush', attempt: 1 },
      { index: 2, key: 'c', bytes: 1, reason: 'end', attempt: 1 },
    ])
    expect(log.contexts[0]?.signal.aborted).toBe(false)
  })

  test('delivers each item once, one handler at a time, when the timer outruns the handler', async () => {
    const { batcher, log } = batcherWith<number>({ size: 2, every: 10 }, () => sleep(50))
    for (const item of range(1, 10)) {
      batcher.add(item)
      await tick(7)
    }
    expect(await drive(batcher, [])).toMatchObject({ state: 'resolved', at: 257 })
    expect(log.items.flat()).toEqual(range(1, 10))
    expect(log.times).toEqual([7, 57, 107, 157, 207])
  })

  test('lets the handler add items', async () => {
    const { batcher, log } = batcherWith<number>({ size: 1 }, ([item = 0]) => {
      if (item < 3) batcher.add(item + 1)
    })
    await batcher.add(1)
    await tick()
    expect(log.items).toEqual([[1], [2], [3]])
  })

  test('keeps stats, and hands out copies', async () => {
    const { batcher } = batcherWith({ size: 2, retry: 1, onFailure() {} }, (items, { fail }) => {
      if (items.includes(2)) fail(items.indexOf(2), 'no')
    })
    for (const item of [1, 2, 3]) await batcher.add(item)
    await tick()
    const before = batcher.stats
    await drive(batcher, [])
    expect(before).toEqual({ received: 3, delivered: 1, failed: 0, pending: 2, batches: 1, retries: 0 })
    expect(batcher.stats).toEqual({
      received: 3,
      delivered: 2,
      failed: 1,
      pending: 0,
      batches: 2,
      retries: 1,
    })
  })
})

describe('add and tryAdd', () => {
  test('add makes no promise of its own while there is room', () => {
    const { batcher } = batcherWith({})
    expect(batcher.add(1)).toBe(batcher.add(2))
  })

  test('add waits while the batcher is full, and callers come in in order', async () => {
    const { batcher, log } = batcherWith({ size: 1 }, () => sleep(10))
    const adds = range(1, 5).map(item => watch(batcher.add(item)))
    await tick(50)
    expect(adds.map(add => add.at)).toEqual([0, 0, 10, 20, 30])
    expect(log.items.flat()).toEqual(range(1, 5))
  })

  test('tryAdd refuses an item while the batcher is full', async () => {
    const { batcher, log } = batcherWith({ size: 1 }, () => sleep(10))
    expect([1, 2, 3].map(item => batcher.tryAdd(item))).toEqual([true, true, false])
    await tick(10)
    expect(batcher.tryAdd(4)).toBe(true)
    await drive(batcher, [])
    expect(log.items.flat()).toEqual([1, 2, 4])
  })
})

describe('flush and close', () => {
  test('two flushes both wait for the batch in flight, though the buffer is empty', async () => {
    const { batcher, log } = batcherWith({ size: 1 }, () => sleep(50))
    await batcher.add(1)
    const flushes = [watch(batcher.flush()), watch(batcher.flush())]
    await tick(100)
    expect(flushes).toMatchObject(Array(2).fill({ state: 'resolved', at: 50 }))
    expect(log.items).toEqual([[1]])
  })

  test('an empty batcher flushes and closes without a call', async () => {
    const { batcher, log } = batcherWith({})
    await batcher.flush()
    await batcher.close()
    await batcher.close()
    expect(log.items).toEqual([])
  })

  test('close covers the adds that still wait for room', async () => {
    const { batcher, log } = batcherWith({ size: 2 }, () => sleep(10))
    for (const item of range(1, 7)) batcher.add(item)
    expect(await drive(batcher, [])).toMatchObject({ state: 'resolved', at: 40 })
    expect(log.items).toEqual([[1, 2], [3, 4], [5, 6], [7]])
  })

  test('disposal closes the batcher', async () => {
    const { batcher, log } = batcherWith({})
    await batcher.add(1)
    await batcher[Symbol.asyncDispose]()
    expect(log.items).toEqual([[1]])
    await expect(batcher.add(2)).rejects.toThrow('closed')
  })
})

describe('concurrency', () => {
  test('refills each slot as it comes free', async () => {
    const { batcher, log } = batcherWith<number>({ size: 1, concurrency: 2 }, ([ms = 0]) => sleep(ms))
    expect(await drive(batcher, [100, 10, 10, 10])).toMatchObject({ state: 'resolved', at: 100 })
    expect(log.times).toEqual([0, 0, 10, 20])
  })

  test('of Infinity starts every batch at once', async () => {
    const { batcher, log } = batcherWith({ size: 1, concurrency: Infinity }, () => sleep(10))
    await drive(batcher, range(1, 300))
    expect(log.times).toEqual(Array(300).fill(0))
  })

  test.each([
    [undefined, { a1: 0, b1: 0, a2: 10, a3: 20 }],
    [false, { a1: 0, a2: 0, a3: 0, b1: 0 }],
  ])('with orderByKey %s starts batches at %o', async (orderByKey, starts) => {
    const options = { size: 1, concurrency: 4, orderByKey, key: (item: string) => item[0] }
    const { batcher, log } = batcherWith(options, () => sleep(10))
    await drive(batcher, ['a1', 'a2', 'a3', 'b1'])
    expect(Object.fromEntries(log.items.map(([item], i) => [item, log.times[i]]))).toEqual(starts)
  })
})

describe('maxPending', () => {
  const fill = (batcher: { tryAdd(item: number): boolean }) => range(1, 999).filter(n => batcher.tryAdd(n))

  test('by default leaves one closed batch waiting for each slot', () => {
    expect(fill(batcherWith({ size: 10, concurrency: 3 }, forever).batcher)).toHaveLength(60)
  })

  test('by default is finite under unlimited concurrency', () => {
    const { batcher } = batcherWith({ size: 1, concurrency: Infinity, key: () => 'one' }, forever)
    expect(fill(batcher)).toHaveLength(101)
  })

  test.each([5, 25, 95])('of %d counts the items in flight and those waiting', maxPending => {
    expect(fill(batcherWith({ size: 10, maxPending }, forever).batcher)).toHaveLength(maxPending)
  })

  test('below size sends smaller batches rather than wait for a timer', async () => {
    const { batcher, log } = batcherWith({ size: 10, maxPending: 3 })
    expect(await drive(batcher, range(1, 7))).toMatchObject({ state: 'resolved', at: 0 })
    expect(log.items).toEqual([[1, 2, 3], [4, 5, 6], [7]])
    expect(log.contexts.map(context => context.reason)).toEqual(['maxPending', 'maxPending', 'end'])
    expect(vi.getTimerCount()).toBe(0)
  })
})
