import { AsyncLocalStorage } from 'node:async_hooks'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { BatchError, batchRequests, rateLimiter, requestStream, requestWriter } from '@batch/request'
import { install } from '@sinonjs/fake-timers'
import { describe, expect, test } from 'vitest'

const io = () => new Promise(resolve => setImmediate(resolve))
const range = length => Array.from({ length }, (_, at) => at)
const double = async ids => ids.map(id => id * 2)
const askAll = (loader, items) => Promise.all(items.map(item => loader.request(item)))

describe('tenants', () => {
  const options = { key: query => query.tenant, dedupe: query => query.id }
  const queries = ['A', 'B', 'A'].map(tenant => ({ tenant, id: 7 }))
  const load = async batch => batch.map(({ tenant, id }) => tenant + id)

  test('dedupe works within a key', async () => {
    const loader = batchRequests(load, options)
    expect(await askAll(loader, queries)).toEqual(['A7', 'B7', 'A7'])
    expect(loader.stats.delivered).toBe(2)
    expect(await Readable.from(queries).pipe(requestStream(load, options)).toArray()).toEqual([
      'A7',
      'B7',
      'A7',
    ])
    const written = []
    await pipeline(
      Readable.from(queries),
      requestWriter(batch => void written.push(...batch), options),
    )
    expect(written).toEqual(queries.slice(0, 2))
  })

  test.each([{}, { size: 1 }, { cache: true }, { maxPending: 1 }])(
    'handlers run where the loader was made, and callers go on in their own stores: %o',
    async more => {
      const storage = new AsyncLocalStorage()
      const handler = async names => names.map(() => storage.getStore())
      const loader = storage.run('home', () => batchRequests(handler, { key: name => name, ...more }))
      const ask = name => storage.run(name, async () => [await loader.request(name), storage.getStore()])
      expect(await Promise.all(['a', 'b', 'c'].map(ask))).toEqual(['a', 'b', 'c'].map(name => ['home', name]))
    },
  )
})

test.each([{}, { dedupe: true }, { cache: true }])('a handler may sort its items: %o', async options => {
  const sorting = ids => double(ids.sort())
  expect(await askAll(batchRequests(sorting, options), [3, 1, 2, 3])).toEqual([6, 2, 4, 6])
  expect(await Readable.from([3, 1, 2]).pipe(requestStream(sorting)).toArray()).toEqual([6, 2, 4])
})

describe.each([
  {},
  { concurrency: 1 },
  { key: id => id % 3 },
  { maxPending: 5 },
  { cache: true },
  { dedupe: true },
  { cache: true, key: id => id % 3, maxPending: 50 },
])('a handler that awaits a loader, with %o', options => {
  describe.each([
    ['at once', undefined, undefined],
    ['after an await', io, undefined],
    ['with a signal', io, { signal: new AbortController().signal }],
  ])('%s', (_, pause, how) => {
    /** Counts the steps from an id down to one below 1000. */
    const descending = next =>
      batchRequests(async ids => {
        if (pause) await pause()
        return Promise.all(ids.map(async id => (id < 1000 ? 0 : 1 + (await next().request(id - 1000, how)))))
      }, options)

    test.each([
      ['901 keys', range(901).map(id => id + 1000), 1],
      ['a chain of 11', [11_000], 11],
    ])('completes %s, on its own loader and between two', { timeout: 5000 }, async (_, ids, steps) => {
      const own = descending(() => own)
      expect(await askAll(own, ids)).toEqual(ids.map(() => steps))
      const ping = descending(() => pong)
      const pong = descending(() => ping)
      const deeper = ids.map(id => id + 1000)
      expect(await askAll(ping, deeper)).toEqual(ids.map(() => steps + 1))
    })
  })
})

test('a handler may await a cached item that still waits for its slot', async () => {
  const handler = async ([id]) => {
    await io()
    return [id ? await loader.request(id - 1) : 'root']
  }
  const loader = batchRequests(handler, { cache: true, size: 1, concurrency: 1 })
  expect(await askAll(loader, [2, 1, 0])).toEqual(['root', 'root', 'root'])
})

test('concurrency stays hard for handlers that await only another loader', async () => {
  const inner = batchRequests(ids => io().then(() => double(ids)))
  let running = 0
  let most = 0
  const handler = async ids => {
    most = Math.max(most, ++running)
    const results = await askAll(inner, ids)
    running--
    return results
  }
  await askAll(batchRequests(handler, { size: 2, concurrency: 3 }), range(40))
  expect(most).toBe(3)
})

describe("sinon's default fake timers", () => {
  async function faked(work) {
    const clock = install()
    try {
      return await work(clock)
    } finally {
      clock.uninstall()
    }
  }

  test.each([{}, { cache: true }])('hold up no request, then or afterwards: %o', async options => {
    const loader = batchRequests(double, options)
    const twice = async () => [await askAll(loader, [1, 2]), await askAll(loader, [2, 3])].flat()
    expect(await faked(twice)).toEqual([2, 4, 4, 6])
    expect(await twice()).toEqual([2, 4, 4, 6])
  })

  test('leave a limiter fit for the next test', async () => {
    const rate = rateLimiter('1/h')
    const ask = () => batchRequests(double, { rate }).request(1)
    const late = clock => {
      clock.tick(1e9)
      return ask()
    }
    expect([await faked(late), await faked(ask), await ask()]).toEqual([2, 2, 2])
  })
})

describe('steering', () => {
  test('a paused loader sends nothing, and resumes as adjusted', async () => {
    const calls = []
    const costed = []
    const loader = batchRequests(ids => double(calls[calls.push(ids) - 1]))
    loader.pause()
    const asked = askAll(loader, [1, 2, 3])
    await io()
    expect(calls).toEqual([])
    loader.adjust({
      size: 2,
      concurrency: 1,
      rate: { limit: 100, per: 1000, cost: ids => costed.push(...ids) },
    })
    expect(loader.tuning).toEqual({ size: 2, concurrency: 1 })
    loader.resume()
    expect(await asked).toEqual([2, 4, 6])
    expect(calls).toEqual([[1, 2], [3]])
    expect(costed).toEqual([1, 2, 3])
  })

  test.each([{}, { cache: true }])(
    'past its timeout, close rejects the callers left, with their items: %o',
    async more => {
      const loader = batchRequests(() => new Promise(() => {}), {
        size: 1,
        concurrency: 1,
        maxPending: 2,
        ...more,
      })
      const asked = Promise.allSettled([1, 2, 3].map(id => loader.request(id)))
      const error = await loader.close({ timeout: 1 }).catch(error => error)
      expect(error).toBeInstanceOf(BatchError)
      expect(error).toMatchObject({ failed: [1], unsent: [2], cause: { name: 'TimeoutError' } })
      expect((await asked).map(each => each.reason === error)).toEqual([true, true, true])
    },
  )
})
