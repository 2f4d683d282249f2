import { batchRequests, requestStream, requestWriter } from '@batch/request'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
afterEach(() => void vi.useRealTimers())

const range = length => [...Array(length).keys()]
const echo = async items => items
const never = () => new Promise(() => {})

/** Each gives the items to a new batcher, and returns that with a function that ends it. */
const kinds = {
  batchRequests(items, handler, options) {
    const batcher = batchRequests(handler, options)
    for (const item of items) batcher.request(item).catch(() => {})
    return { batcher, end: () => batcher.close() }
  },
  requestWriter(items, handler, options) {
    const batcher = requestWriter(handler, options)
    for (const item of items) batcher.write(item)
    return { batcher, end: () => batcher.close() }
  },
  requestStream(items, handler, options) {
    const batcher = requestStream(handler, options)
    for (const item of items) batcher.write(item)
    return { batcher, end: () => batcher.end().toArray() }
  },
}

describe.each(Object.entries(kinds))('%s', (_, start) => {
  test.each([false, message => message.id])(
    'gives each of its items to onDelivered or to onFailure, once, with dedupe: %s',
    async dedupe => {
      const messages = [1, 2, 1, 3, 2].map((id, tag) => ({ id, tag }))
      const [acknowledged, refused] = [[], []]
      const refusingTwo = async (batch, { fail }) => {
        for (const [at, { id }] of batch.entries()) if (id === 2) fail(at, new Error('bad'))
        return batch
      }
      const { batcher, end } = start(messages, refusingTwo, {
        dedupe,
        onDelivered: items => acknowledged.push(...items.map(item => messages.indexOf(item))),
        onFailure: failures => refused.push(...failures.map(({ item }) => messages.indexOf(item))),
      })
      expect(new Set(batcher.pendingItems())).toEqual(new Set(messages))
      await end()
      expect([acknowledged.sort(), refused, batcher.pendingItems()]).toEqual([[0, 2, 3], [1, 4], []])
    },
  )

  test('shows the whole backlog of an outage', async () => {
    const outage = deferred()
    const { batcher, end } = start(range(5000), items => outage.promise.then(() => items), {
      size: 5,
      maxPending: 10,
    })
    await vi.advanceTimersByTimeAsync(300)
    expect(batcher.stats.pending).toBe(10)
    expect(batcher.status).toEqual({ running: 2, waiting: 4990, oldest: 300 })
    expect(batcher.pendingItems()).toEqual(range(5000))
    outage.resolve()
    await end()
    expect(batcher.status).toEqual({ running: 0, waiting: 0, oldest: 0 })
  })

  test('stops when onDelivered throws, and sends nothing again', async () => {
    const handler = vi.fn(echo)
    const cause = new Error('the channel is closed')
    const { end } = start([1, 2], handler, { retry: 3, onDelivered: () => Promise.reject(cause) })
    await expect(end()).rejects.toMatchObject({ cause, failed: [], unsent: [] })
    expect(handler).toHaveBeenCalledOnce()
  })
})

function deferred() {
  let resolve = () => {}
  const promise = new Promise(done => (resolve = done))
  return { promise, resolve }
}

test('a request that the cache answers is neither pending nor given to onDelivered', async () => {
  const onDelivered = vi.fn()
  const loader = batchRequests(echo, { cache: true, onDelivered }).prime(3, 3)
  const answers = Promise.all([1, 1, 2, 3].map(id => loader.request(id)))
  expect(loader.pendingItems()).toEqual([1, 2])
  expect(await answers).toEqual([1, 1, 2, 3])
  await loader.close()
  expect(onDelivered.mock.calls).toEqual([[[1, 2]]])
})

test('a request that is aborted while it waits for room leaves the backlog', async () => {
  const loader = batchRequests(echo, { maxPending: 1 })
  const controller = new AbortController()
  const answers = Promise.allSettled([loader.request(1), loader.request(2, controller)])
  expect(loader.status.waiting).toBe(1)
  controller.abort()
  expect([loader.status.waiting, loader.pendingItems()]).toEqual([0, [1]])
  await answers
})

test("past the timeout of requestWriter's close, the error has every item", async () => {
  const { batcher } = kinds.requestWriter(range(30), never, { size: 2, concurrency: 1 })
  const closed = batcher.close({ timeout: '2s' }).catch(error => error)
  await vi.advanceTimersByTimeAsync(2100)
  expect(await closed).toMatchObject({ failed: [0, 1], unsent: range(30).slice(2) })
})
