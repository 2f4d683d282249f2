// What core does with Node's AsyncLocalStorage.
import { AsyncLocalStorage } from 'node:async_hooks'
import { Accumulator, Batcher } from '@batch/core'
import { describe, expect, test, vi } from 'vitest'
import { batcherWith, boom, drive, raise, range, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

describe('context', () => {
  const storage = new AsyncLocalStorage()

  test('handlers and callbacks run where the batcher was made, and key where the item was added', async () => {
    const seen = new Set()
    const note = name => () => seen.add(`${name} in ${storage.getStore()}`) && 1
    const options = {
      size: 1,
      maxPending: 1,
      key: () => storage.getStore(),
      rate: { limit: 9, per: 1, cost: note('cost') },
      retry: { retries: 1, when: note('when') },
      onAttempt: note('onAttempt'),
      onFailure: note('onFailure'),
    }
    const { batcher, log } = storage.run('home', () =>
      batcherWith(options, () => note('handler')() && raise()),
    )
    for (const tenant of 'abc') storage.run(tenant, () => batcher.add(tenant))
    await drive(batcher, [])
    expect([...seen]).toEqual(
      ['cost', 'handler', 'onAttempt', 'when', 'onFailure'].map(name => `${name} in home`),
    )
    expect(log.contexts.map(({ key }) => key).join('')).toBe('aabbcc')
  })

  test("so does an Accumulator's callback", () => {
    const seen = []
    const accumulator = storage.run(
      'home',
      () => new Accumulator(() => seen.push(storage.getStore()), { size: 1 }),
    )
    storage.run('caller', () => accumulator.add(1))
    expect(seen).toEqual(['home'])
  })
})

describe('a callback that awaits its own batcher', () => {
  test.each([{}, { maxPending: 2 }, { key: () => 0 }])(
    'onFailure may add to a full one: %j',
    async options => {
      let [running, most] = [0, 0]
      const onFailure = async failures => {
        await sleep(1)
        for (const { item } of failures) await batcher.add(-item)
      }
      const { batcher } = batcherWith({ ...options, size: 2, onFailure }, async (items, { fail }) => {
        most = Math.max(most, ++running)
        await sleep(5)
        running--
        for (const [at, item] of items.entries()) if (item > 0) fail(at, boom)
      })
      for (const n of range(1, 20)) batcher.add(n)
      await vi.runAllTimersAsync()
      expect(batcher.stats).toMatchObject({ received: 40, delivered: 20, failed: 20, pending: 0 })
      expect(most).toBe(1)
    },
  )

  test('onFailure may add while the batcher closes, but not for ever', async () => {
    const closing = act => {
      const onFailure = failures => Promise.all(failures.map(({ item }) => batcher.add(item + 1)))
      const { batcher, log } = batcherWith({ onFailure }, act)
      return drive(batcher, [1]).then(({ error }) => [log.items.flat(), error?.failed])
    }
    expect(await closing(([n]) => n === 1 && raise())).toEqual([[1, 2], undefined])
    expect(await closing(() => raise())).toEqual([[1, 2], [2]])
  })

  test.each([{}, { maxPending: 2 }])('a handler may add to a full one: %j', async options => {
    const { batcher } = batcherWith({ ...options, size: 2 }, async depths => {
      await sleep(1)
      for (const depth of depths) for (const _ of depth < 3 ? range(1, 3) : []) await batcher.add(depth + 1)
    })
    batcher.add(0)
    await vi.runAllTimersAsync()
    expect(batcher.stats).toMatchObject({ delivered: 1 + 3 + 9 + 27, pending: 0 })
  })

  test.each([
    ['at once', batcher => batcher.flush()],
    ['after a wait', batcher => sleep(1).then(() => batcher.flush())],
    [
      'through a chain',
      batcher =>
        Promise.all([
          batcher
            .close()
            .finally(() => {})
            .catch(raise),
        ]),
    ],
    ['with a timeout', batcher => batcher.close({ timeout: '1h' })],
  ])('a handler gets an error from flush or close: %s', async (_, act) => {
    const { batcher } = batcherWith({}, () => act(batcher))
    expect((await drive(batcher, [1])).error).toMatchObject({
      failed: [1],
      cause: { message: expect.stringContaining('awaits the flush or close of its own batcher') },
    })
  })

  test('promise 10: the stop that follows is printed if nobody else waits', async () => {
    const batcher = new Batcher(() => batcher.flush(), { size: 1 })
    batcher.tryAdd(1)
    await tick(1)
    expect(console.error).toHaveBeenCalledOnce()
  })

  test('a handler that does not wait may flush, and add keeps its place and the concurrency', async () => {
    const calls = []
    const { batcher, log } = batcherWith({ size: 1 }, ([n]) => {
      if (n === 1) calls.push(...[batcher.add(2), batcher.add(3), batcher.flush()].map(watch))
      return sleep(10)
    })
    batcher.tryAdd(1)
    await tick(30)
    expect(calls.map(({ state }) => state)).toEqual(['resolved', 'resolved', 'resolved'])
    expect(log.times).toEqual([0, 10, 20])
  })

  test("a handler may await another batcher's flush, and keeps its slot", async () => {
    const inner = batcherWith({ size: 1, maxPending: 1 }, () => sleep(10)).batcher
    const { batcher, log } = batcherWith({ size: 1 }, async ([n]) => {
      await Promise.all([inner.add(n), inner.add(n)])
      await inner.flush()
    })
    expect((await drive(batcher, [1, 2])).state).toBe('resolved')
    expect(log.times).toEqual([0, 20])
  })
})
