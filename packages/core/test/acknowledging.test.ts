import { expect, test } from 'vitest'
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

test('onDelivered gets each item once, from the attempt that delivered it', async () => {
  const acknowledged = []
  const { batcher } = batcherWith(
    { retry: 1, onDelivered: items => acknowledged.push(items), onFailure() {} },
    (items, { attempt, fail }) => {
      for (const [at, item] of items.entries())
        if (item === 4 || (item === 2 && attempt === 1)) fail(at, boom)
    },
  )
  await drive(batcher, range(1, 4))
  expect(acknowledged).toEqual([[1, 3], [2]])
})

test('it gets the good halves of a bisected batch, whatever the handler did to its array', async () => {
  const acknowledged = []
  const { batcher } = batcherWith(
    { bisect: true, onDelivered: items => acknowledged.push(items), onFailure() {} },
    items => items.splice(0).includes(3) && raise(),
  )
  await drive(batcher, range(1, 4))
  expect(acknowledged).toEqual([[1, 2], [4]])
})

test('its batch keeps its slot, so calls for one key come in order, and close waits for them', async () => {
  const events = []
  const onDelivered = async ([item]) => {
    await sleep(item === 1 ? 100 : 10)
    events.push(item)
  }
  const { batcher, log } = batcherWith({ size: 1, concurrency: 4, key: () => 'a', onDelivered })
  const done = await drive(batcher, [1, 2])
  expect([events, log.times, done.at]).toEqual([[1, 2], [0, 100], 110])
})

test('a throw stops the work, and its items are not sent again, failed or unsent', async () => {
  const { batcher, log } = batcherWith({
    size: 2,
    retry: 5,
    onFailure() {},
    onDelivered: async () => raise(),
  })
  const done = await drive(batcher, [1, 2, 3])
  expectStop(done.error, boom, [], [3])
  expect(log.items).toEqual([[1, 2]])
  expect(batcher.stats).toMatchObject({ delivered: 2, failed: 0, pending: 1 })
})

test('a batch that is delivered while the work stops is still acknowledged', async () => {
  const acknowledged = []
  const { batcher } = batcherWith(
    { size: 1, concurrency: 2, onDelivered: items => acknowledged.push(...items) },
    ([item]) => (item === 1 ? sleep(50) : raise()),
  )
  expectStop((await drive(batcher, [1, 2])).error, boom, [2], [])
  expect(acknowledged).toEqual([1])
})

test('the timeout of close does not wait for it', async () => {
  const { batcher } = batcherWith({ onDelivered: forever })
  await batcher.add(1)
  const closed = watch(batcher.close({ timeout: 100 }))
  await tick(100)
  expect(closed.error).toMatchObject({ failed: [], unsent: [], cause: { name: 'TimeoutError' } })
})

test('pendingItems lists what runs, waits in a batch or waits for room, and status counts and ages it', async () => {
  const { batcher } = batcherWith({ size: 2, maxPending: 5, every: '1h' }, () => sleep(1000))
  expect([batcher.pendingItems(), batcher.status]).toEqual([[], { running: 0, waiting: 0, oldest: 0 }])
  for (const item of range(1, 8)) batcher.add(item)
  await tick(300)
  expect(batcher.pendingItems()).toEqual(range(1, 8))
  expect(batcher.status).toEqual({ running: 1, waiting: 3, oldest: 300 })

  await tick(2800)
  // These two had to wait for room, and that time counts.
  expect([batcher.pendingItems(), batcher.status]).toEqual([[7, 8], { running: 1, waiting: 0, oldest: 3100 }])
  await tick(1000)
  expect([batcher.pendingItems(), batcher.status]).toEqual([[], { running: 0, waiting: 0, oldest: 0 }])
})

test('an item is pending through its backoff, and one that was delivered beside it is not', async () => {
  const seen = []
  const { batcher } = batcherWith(
    { size: 3, retry: { retries: 1, delay: 500 }, onAttempt: () => void seen.push(batcher.pendingItems()) },
    (_, { attempt, fail }) => attempt === 1 && fail(1, boom),
  )
  for (const item of [[1], [2], [3]]) await batcher.add(item)
  await tick(200)
  expect([batcher.pendingItems(), batcher.status]).toEqual([[[2]], { running: 0, waiting: 0, oldest: 200 }])
  await tick(300)
  expect(seen).toEqual([[[2]], []])
})

test("onAttempt is told how long the oldest item has waited, and of this attempt's failures", async () => {
  const events = []
  const other = new Error('other')
  const { batcher } = batcherWith(
    { every: 40, retry: { retries: 2, delay: 100 }, onAttempt: event => void events.push(event) },
    async (_, { attempt, fail }) => {
      await sleep(5)
      if (attempt < 3) fail(1, other)
      if (attempt === 1) throw boom
    },
  )
  await batcher.add('a')
  await tick(10)
  await batcher.add('b')
  await tick(1000)
  expect(events.map(({ waited, failures }) => [waited, failures])).toEqual([
    [
      40,
      [
        { item: 'a', error: boom },
        { item: 'b', error: other },
      ],
    ],
    [145, [{ item: 'b', error: other }]],
    [350, []],
  ])
})
