import { batchRequests } from '@batch/request'
import DataLoader from 'dataloader'
import { buildSchema, graphql } from 'graphql'
import { LRUCache } from 'lru-cache'
import { afterEach, describe, expect, test, vi } from 'vitest'

afterEach(() => void vi.useRealTimers())

const io = () => new Promise(resolve => setImmediate(resolve))

function doubling(options = {}, before = _ids => io()) {
  const calls = []
  const loader = batchRequests(
    async ids => {
      calls.push([...ids])
      await before(ids)
      return ids.map(id => id * 2)
    },
    { cache: true, ...options },
  )
  return { calls, loader, ask: (...ids) => Promise.all(ids.map(id => loader.request(id))) }
}

test('an item is loaded once, whether it waits, is on its way or is known', async () => {
  const { calls, loader, ask } = doubling()
  const first = ask(0, 1, 1)
  loader.flush()
  expect(await Promise.all([first, ask(1)])).toEqual([[0, 2, 2], [2]])
  expect(await ask(0, 2)).toEqual([0, 4])
  expect(calls).toEqual([[0, 1], [2]])
})

test('a failure reaches all its callers, and is not kept', async () => {
  const { loader, ask } = doubling({}, vi.fn().mockRejectedValueOnce(new Error('down')))
  const outcomes = await Promise.allSettled([loader.request(1), loader.request(1)])
  expect(outcomes.map(each => each.status)).toEqual(['rejected', 'rejected'])
  expect(await ask(1)).toEqual([2])
})

test('prime does not overwrite, and clear makes room', async () => {
  const { calls, loader, ask } = doubling()
  const error = new Error('a result')
  loader.prime(1, 10).prime(1, 11).prime(2, 20).clear(2).prime(2, 21).prime(3, error).prime(4, undefined)
  expect(await ask(1, 2, 3, 4)).toEqual([10, 21, error, undefined])
  expect(calls).toEqual([])
  loader.clearAll().prime(2, Promise.reject(error))
  await expect(loader.request(2)).rejects.toBe(error)
  expect(await ask(1, 2)).toEqual([2, 4])
})

test('what is cleared on its way neither comes back nor takes a newer result with it', async () => {
  const { calls, loader, ask } = doubling({ size: 1 }, ids =>
    ids[0] === 2 ? Promise.reject(new Error('down')) : io(),
  )
  const both = Promise.allSettled([loader.request(1), loader.request(2)])
  loader.clearAll().prime(2, 20)
  expect(await both).toMatchObject([{ value: 2 }, { status: 'rejected' }])
  expect(await ask(1, 2)).toEqual([2, 20])
  expect(calls).toEqual([[1], [2], [1]])
})

test('an lru-cache bounds it', async () => {
  const { calls, ask } = doubling({ cache: new LRUCache({ max: 2 }) })
  await ask(1, 2, 3)
  await ask(3, 1)
  expect(calls).toEqual([[1, 2, 3], [1]])
})

test.each([
  ['its own', () => true],
  ["the user's", () => new LRUCache({ max: 100 })],
])('%s cache keeps keys apart that only look alike', async (_, cache) => {
  const tenants = [1, '1', 1n, {}, {}, Symbol('a'), Symbol('a'), Symbol.for('a'), null, 'null', undefined]
  const load = vi.fn(async queries => queries.map(query => tenants.indexOf(query.tenant)))
  const loader = batchRequests(load, {
    cache: cache(),
    key: query => query.tenant,
    dedupe: query => query.id,
  })
  const askAll = () => Promise.all(tenants.map(tenant => loader.request({ tenant, id: 7 })))
  expect(await askAll()).toEqual([...tenants.keys()])
  loader.clear({ tenant: '1', id: 7 })
  expect(await askAll()).toEqual([...tenants.keys()])
  expect(load).toHaveBeenCalledTimes(tenants.length + 1)
})

test.each([{}, { dedupe: true }, { maxPending: 1 }])(
  'an item goes unless all its callers abort: %o',
  async options => {
    const { calls, loader, ask } = doubling(options)
    const leaving = new AbortController()
    const { signal } = leaving
    const asked = Promise.allSettled([
      ...[1, 2, 3, 3].map(id => loader.request(id, { signal })),
      loader.request(1),
      loader.request(2, { signal: new AbortController().signal }),
    ])
    leaving.abort('gone')
    expect((await asked).map(each => each.value ?? each.reason)).toEqual([
      'gone',
      'gone',
      'gone',
      'gone',
      2,
      4,
    ])
    expect(calls.flat()).toEqual([1, 2])
    expect(await ask(3)).toEqual([6])
  },
)

test('a result is kept though its caller left while it was on its way', async () => {
  const { calls, loader, ask } = doubling({ size: 1 })
  const leaving = new AbortController()
  const asked = loader.request(1, { signal: leaving.signal })
  leaving.abort('gone')
  await expect(asked).rejects.toBe('gone')
  expect(await ask(1)).toEqual([2])
  expect(calls).toEqual([[1]])
})

test('a hit waits a second at most for the misses beside it', async () => {
  vi.useFakeTimers()
  const { loader } = doubling({}, () => new Promise(resolve => setTimeout(resolve, 5000)))
  const answered = vi.fn()
  loader.prime(1, 10).request(1).then(answered)
  loader.request(2)
  await vi.advanceTimersByTimeAsync(1001)
  expect(answered).toHaveBeenCalledWith(10)
  await vi.runAllTimersAsync()
})

test('a closed loader refuses hits too, and a bad cache is named', async () => {
  const { loader } = doubling()
  await loader.prime(1, 10).close()
  await expect(loader.request(1)).rejects.toThrow('closed')
  await expect(loader.request(1, { signal: new AbortController().signal })).rejects.toThrow('closed')
  expect(() => doubling({ cache: new WeakMap() })).toThrow('cache must be')
})

test("DataLoader's option names get a warning", () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  doubling({ cacheKeyFn: String, cacheMap: new Map(), batchScheduleFn: setTimeout })
  expect(warn.mock.calls.map(([message]) => message.split('option ')[1])).toEqual([
    'cacheKeyFn; use dedupe',
    'cacheMap; use cache: map',
    'batchScheduleFn; use every',
  ])
  warn.mockRestore()
})

test('so do other names for the options that a loader fills in itself', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  doubling({ parallel: 2, onError() {} })
  expect(warn.mock.calls.map(([message]) => message.split('use ')[1])).toEqual(['concurrency', 'onFailure'])
  warn.mockRestore()
})

describe('under graphql-js', () => {
  const schema = buildSchema(`
    type Query { users: [User] }
    type User { id: Int, best: User, friends: [User], team: Team }
    type Team { id: Int, lead: User }
  `)

  async function run(source, people, makeLoader) {
    let calls = 0
    const backend = row => async ids => {
      calls++
      await io()
      return ids.map(row)
    }
    const team = makeLoader(backend(id => ({ id, lead: () => user((id * 13) % people) })))
    const user = makeLoader(
      backend(id => ({
        id,
        best: () => user((id * 3 + 1) % people),
        friends: () => [1, 2, 3].map(nth => user((id * 7 + nth * 101) % people)),
        team: () => team(id % 150),
      })),
    )
    const users = () => Array.from({ length: 200 }, (_, id) => user(id))
    const { data, errors } = await graphql({ schema, source, rootValue: { users } })
    expect(errors).toBeUndefined()
    return { data, calls }
  }

  const theirs = load => {
    const loader = new DataLoader(load)
    return id => loader.load(id)
  }
  const ours = options => load => batchRequests(load, { cache: true, ...options }).request
  const FRIENDS = '{ users { friends { friends { id } } } }'

  // With few people, hits and misses mix at every level.
  describe.each([300, 1000, 1_000_000])('among %i people', people => {
    test.each([
      FRIENDS,
      '{ users { best { best { best { best { id } } } } } }',
      '{ users { team { lead { best { id } } } best { team { id } } friends { team { lead { friends { id } } } } } }',
    ])('%s makes no more calls than with DataLoader', async source => {
      const expected = await run(source, people, theirs)
      const actual = await run(source, people, ours({ size: Infinity }))
      expect(actual.data).toEqual(expected.data)
      expect(actual.calls).toBeLessThanOrEqual(expected.calls)
    })
  })

  test('the default size costs the calls that the reference says, and writing every out lifts it', async () => {
    const calls = []
    for (const options of [{}, { size: Infinity }, { every: 0 }])
      calls.push((await run(FRIENDS, 1_000_000, ours(options))).calls)
    expect(calls).toEqual([26, 3, 3])
  })
})
