import { Accumulator, Batcher } from '@batch/core'
import { describe, expect, test, vi } from 'vitest'
import { batcherWith, drive, raise, range, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

const BOTH = { size: 'auto', concurrency: 'auto' }
const refusal = (marks = {}) => Object.assign(new Error('refused'), { overloaded: true }, marks)
const tooLarge = Object.assign(new Error('too large'), { tooLarge: true })

/** Feeds a sink as fast as it takes items. `act` gets the count, and how many attempts are running with it. */
async function run(count, options, act) {
  const attempts = []
  let running = 0
  const batcher = new Batcher(async items => {
    const attempt = { count: items.length, crowd: ++running, at: Date.now(), ...batcher.tuning }
    attempts.push(attempt)
    try {
      await act(items.length, running, items)
      attempt.took = Date.now() - attempt.at
    } finally {
      running--
    }
  }, options)
  const feed = async () => {
    for (let n = 0; n < count; n++) if (!batcher.tryAdd(n)) await batcher.add(n)
    await batcher.close()
  }
  const done = watch(feed())
  while (done.state === 'pending') await tick(1000)
  const most = name => Math.max(...attempts.map(attempt => attempt[name] ?? 0))
  return { done, attempts, most, stats: batcher.stats, late: attempts.slice(attempts.length / 2) }
}

/** A sink that serves so many at once, and has the others wait. */
function pool(workers, cost) {
  const freeAt = Array(workers).fill(0)
  return count => {
    freeAt.sort((a, b) => a - b)
    freeAt[0] = Math.max(freeAt[0], Date.now()) + cost(count)
    return sleep(freeAt[0] - Date.now())
  }
}

const median = (attempts, name) =>
  attempts.map(each => each[name]).sort((a, b) => a - b)[attempts.length >> 1]

describe("'auto'", () => {
  test('grows to the caps where more always pays, and never past them', async () => {
    const { most, stats } = await run(200_000, { ...BOTH, maxSize: 900, maxConcurrency: 6 }, () => sleep(20))
    expect([most('count'), most('crowd'), stats.delivered]).toEqual([900, 6, 200_000])
  })

  test('leaves the other setting alone', async () => {
    const bySize = await run(100_000, { size: 'auto', concurrency: 2 }, () => sleep(20))
    expect([bySize.most('count') > 1000, bySize.most('crowd')]).toEqual([true, 2])
    const bySlots = await run(5000, { size: 7, concurrency: 'auto' }, () => sleep(20))
    expect([bySlots.most('count'), bySlots.most('crowd')]).toEqual([7, 32])
  })

  test('stays near the number of workers that the sink has', async () => {
    const { late } = await run(
      5000,
      { size: 5, concurrency: 'auto' },
      pool(5, () => 20),
    )
    expect(median(late, 'concurrency')).toBeGreaterThanOrEqual(5)
    expect(median(late, 'concurrency')).toBeLessThanOrEqual(8)
  })

  test('turns back from a size at which the sink slows down', async () => {
    const { late } = await run(100_000, { size: 'auto' }, count =>
      sleep(20 + count * (count > 500 ? 1 : 0.01)),
    )
    expect(median(late, 'count')).toBeGreaterThan(250)
    expect(median(late, 'count')).toBeLessThanOrEqual(500)
  })

  // In a browser, fake timers cut short the turn in which a batch fills.
  test.runIf(globalThis.process?.nextTick)('grows for a handler that blocks the thread', async () => {
    let now = 0
    vi.spyOn(performance, 'now').mockImplementation(() => now)
    const { batcher, log } = batcherWith({ size: 'auto' }, () => (now += 20))
    await drive(batcher, range(1, 10_000))
    expect(Math.max(...log.items.map(items => items.length))).toBeGreaterThan(1000)
  })

  test('changes nothing while the source is the bottleneck, and delays no item', async () => {
    const trickle = async options => {
      const { batcher, log } = batcherWith(options, () => sleep(5))
      const start = Date.now()
      for (let n = 0; n < 500; n++) {
        for (let each = 0; each < 10; each++) batcher.tryAdd(n)
        await tick(3)
      }
      await drive(batcher, [])
      return { times: log.times.map(time => time - start), items: log.items, tuning: batcher.tuning }
    }
    expect(await trickle(BOTH)).toEqual(await trickle({ size: 100 }))
  })

  test('is pinned by adjust, and taken up again', async () => {
    const { batcher, log } = batcherWith(BOTH, () => sleep(20))
    const feed = async count => {
      const fed = watch(Promise.all(range(1, count).map(n => batcher.add(n))).then(() => batcher.flush()))
      while (fed.state === 'pending') await tick(100)
    }
    batcher.adjust({ size: 10, concurrency: 1 })
    await feed(500)
    expect([log.items.length, batcher.tuning]).toEqual([50, { size: 10, concurrency: 1 }])
    batcher.adjust({ size: 'auto' })
    await feed(3000)
    expect(batcher.tuning).toEqual({ size: expect.toSatisfy(size => size > 100), concurrency: 1 })
  })

  test('is refused where there is no handler, and so are bad caps', () => {
    expect(() => new Accumulator(() => {}, { size: 'auto' })).toThrow('no handler to measure')
    expect(() => new Batcher(() => {}, { ...BOTH, maxSize: 0 })).toThrow('maxSize')
    expect(() => new Batcher(() => {}, { ...BOTH, maxConcurrency: 1.5 })).toThrow('maxConcurrency')
  })
})

describe('an overloaded sink', () => {
  test('gets as many at once as it takes, and no item fails though retry is 0', async () => {
    const { stats, late } = await run(10_000, { size: 5, concurrency: 'auto' }, (_, crowd) =>
      crowd > 6 ? raise(refusal()) : sleep(20),
    )
    expect([stats.delivered, median(late, 'concurrency')]).toEqual([10_000, 6])
  })

  test('gets more again once it has recovered', async () => {
    const { late } = await run(20_000, { size: 5, concurrency: 'auto' }, (_, crowd) =>
      crowd > (Date.now() < 3000 ? 2 : 12) ? raise(refusal()) : sleep(20),
    )
    expect(median(late, 'concurrency')).toBe(12)
  })

  test.each([true, false])('with a quota of requests gets bigger batches (retryAfter: %s)', async tells => {
    const used = new Map()
    const { stats, most } = await run(300_000, BOTH, () => {
      const second = Math.floor(Date.now() / 1000)
      used.set(second, (used.get(second) ?? 0) + 1)
      const retryAfter = tells ? 1000 - (Date.now() % 1000) : undefined
      return used.get(second) > 3 ? raise(refusal({ retryAfter })) : sleep(20)
    })
    expect([stats.delivered, most('count')]).toEqual([300_000, 10_000])
  })

  test('that sheds a few requests does not get batches that cost more for each item', async () => {
    let calls = 0
    const { late } = await run(100_000, { size: 'auto', retry: 5 }, count =>
      ++calls % 20 ? sleep(20 + 20 * (count / 300) ** 2) : raise(refusal({ retryAfter: 100 })),
    )
    expect(median(late, 'count')).toBeLessThan(700)
  })

  test('that never takes so many items gets them in parts', async () => {
    const { stats } = await run(20_000, { size: 'auto' }, count =>
      count > 150 ? raise(refusal()) : sleep(20),
    )
    expect(stats.delivered).toBe(20_000)
  })

  test("fails items by the user's policy where nothing was raised, and after a minute of free tries otherwise", async () => {
    const atOnce = await run(100, BOTH, () => raise(refusal()))
    expect([atOnce.done.state, atOnce.attempts.length]).toEqual(['rejected', 1])
    const later = await run(
      500,
      { size: 1, concurrency: 'auto', retry: 2, onFailure() {} },
      (_, __, [item]) => (item === 400 ? raise(refusal()) : sleep(20)),
    )
    expect(later.stats.failed).toBe(1)
    expect(later.done.at).toBeGreaterThan(60_000)
    expect(later.attempts.length).toBeLessThanOrEqual(499 + 1 + 12 + 2)
  })

  test('that never end stop the work within two minutes', async () => {
    let count = 0
    const { done } = await run(1_000_000, BOTH, () => (++count > 30 ? raise(refusal()) : sleep(20)))
    expect([done.state, done.at < 120_000]).toEqual(['rejected', true])
  })

  test('by a quota of items soon end the batches that can never fit it', async () => {
    const window = { second: 0, spent: 0 }
    const { stats, done } = await run(20_000, BOTH, count => {
      const second = Math.floor(performance.now() / 1000)
      if (second !== window.second) Object.assign(window, { second, spent: 0 })
      if (window.spent + count > 1000) return raise(Object.assign(refusal(), { retryAfter: 1000 }))
      window.spent += count
      return sleep(5)
    })
    expect(stats.delivered).toBe(20_000)
    expect(done.at).toBeLessThan(40_000)
  })
})

describe('a rate', () => {
  test('of requests makes batches grow', async () => {
    const { most, done } = await run(100_000, { size: 'auto', rate: '5/s' }, () => sleep(20))
    expect([most('count'), done.at < 5000]).toEqual([10_000, true])
  })

  test('of items keeps them small enough to spend it', async () => {
    const rate = { limit: 2000, per: '1s', cost: items => items.length }
    const { done, stats } = await run(60_000, { ...BOTH, rate }, () => sleep(20))
    expect([stats.delivered, done.at < 36_000]).toEqual([60_000, true])
  })
})

describe('a timeout', () => {
  test('is never met by a sink whose time grows with its load', async () => {
    const { stats, late } = await run(
      200_000,
      { ...BOTH, timeout: 300 },
      pool(3, count => 30 + count / 10),
    )
    expect(stats).toMatchObject({ delivered: 200_000, retries: 0 })
    expect(median(late, 'took')).toBeLessThan(190)
    expect(median(late, 'count')).toBeGreaterThan(200)
  })

  const cliff = count => sleep(count > 300 ? 5000 : 20)

  test('that a trial provokes spends no retry, and the batch is cut', async () => {
    const { stats } = await run(20_000, { size: 'auto', timeout: 1000, retry: 1 }, cliff)
    expect(stats.delivered).toBe(20_000)
  })

  test('is not sent again without retry, since the sink may have written', async () => {
    const { done, stats } = await run(20_000, { size: 'auto', timeout: 1000 }, cliff)
    expect([done.error.cause.name, stats.retries]).toEqual(['TimeoutError', 0])
  })

  test('makes the settings fall when the sink slows down', async () => {
    const { stats, late } = await run(150_000, { size: 'auto', timeout: 1000, retry: 1 }, count =>
      sleep(100 + count * (Date.now() < 5000 ? 0.1 : 0.16)),
    )
    expect([stats.retries, median(late, 'took') < 750]).toEqual([0, true])
  })

  test('that even 100 items meet lowers the size', async () => {
    const { stats, late } = await run(2000, { size: 'auto', timeout: 100, retry: 3 }, count =>
      sleep(count * 2),
    )
    expect([stats.delivered, median(late, 'count') < 50]).toEqual([2000, true])
  })
})

describe('an error that does not name its cause', () => {
  const broken = new Error('500')

  test('fails no item when a bigger size has provoked it', async () => {
    const { stats, late } = await run(100_000, { ...BOTH, retry: 1 }, count =>
      count > 500 ? raise(broken) : sleep(20),
    )
    expect([stats.delivered, median(late, 'count') <= 500]).toEqual([100_000, true])
  })

  test('fails no item when more attempts at once have provoked it', async () => {
    const { stats } = await run(5000, { size: 5, concurrency: 'auto', retry: 1 }, (_, crowd) =>
      sleep(20).then(() => crowd > 3 && raise(broken)),
    )
    expect(stats.delivered).toBe(5000)
  })

  test('costs a bad item no more neighbours than the starting size would', async () => {
    const { stats } = await run(100_000, { ...BOTH, retry: 1, onFailure() {} }, (_, __, items) =>
      items.includes(70_000) ? raise(broken) : sleep(20),
    )
    expect(stats.failed).toBe(100)
  })

  test('is not sent again without retry', async () => {
    const { done, stats } = await run(20_000, { size: 'auto' }, count =>
      count > 500 ? raise(broken) : sleep(20),
    )
    expect([done.error.cause, stats.retries]).toEqual([broken, 0])
  })
})

describe('large items', () => {
  /** The most items that were pending at once. */
  async function mostPending(options, item) {
    const batcher = new Batcher(() => sleep(20), options)
    let most = 0
    const feed = async () => {
      for (let n = 0; n < 30_000; n++) {
        if (!batcher.tryAdd(item)) await batcher.add(item)
        most = Math.max(most, n + 1 - batcher.stats.delivered)
      }
      await batcher.close()
    }
    const done = watch(feed())
    while (done.state === 'pending') await tick(1000)
    expect(batcher.stats.delivered).toBe(30_000)
    return most
  }
  const item = { body: 'x'.repeat(100_000) }

  test.each([BOTH, { size: 'auto', concurrency: 4 }, { size: 50, concurrency: 'auto' }])(
    'take about 128 MB at most under %o',
    async options => {
      expect(await mostPending(options, item)).toSatisfy(most => most > 600 && most < 1400)
    },
  )

  test('are bounded by maxPending instead, where it is given', async () => {
    expect(await mostPending({ ...BOTH, maxPending: 5000 }, item)).toBe(5000)
  })

  test('are delivered though they cannot be measured', async () => {
    const cycle = {}
    cycle.self = cycle
    expect(await mostPending(BOTH, cycle)).toBeGreaterThan(1400)
  })
})

describe('tooLarge', () => {
  test('halves a batch with no retry spent, in order, until a single item fails', async () => {
    const onFailure = vi.fn()
    const { batcher, log } = batcherWith(
      { retry: 5, onFailure },
      items => items.includes(3) && raise(tooLarge),
    )
    await drive(batcher, range(1, 5))
    expect(log.items).toEqual([[1, 2, 3, 4, 5], [1, 2, 3], [1, 2], [3], [4, 5]])
    expect([onFailure.mock.calls, batcher.stats.retries]).toEqual([[[[{ item: 3, error: tooLarge }]]], 0])
  })

  test.each([30, 1000])("brings 'auto' to within half of a limit of %i", async limit => {
    const { stats, late } = await run(limit * 300, { size: 'auto' }, count =>
      count > limit ? raise(tooLarge) : sleep(20),
    )
    expect(stats.delivered).toBe(limit * 300)
    expect(median(late, 'count')).toBeGreaterThan(limit / 2)
    expect(late.filter(({ count }) => count > limit).length).toBeLessThan(late.length / 5)
  })

  test("for one huge item does not keep 'auto' down", async () => {
    const { most } = await run(100_000, { size: 'auto', onFailure() {} }, (_, __, items) =>
      items.includes(700) ? raise(tooLarge) : sleep(20),
    )
    expect(most('count')).toBeGreaterThan(1000)
  })
})
