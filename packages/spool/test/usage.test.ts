import { setImmediate } from 'node:timers/promises'
import { batchSpool } from '@batch/spool'
import { expect, onTestFinished, test } from 'vitest'
import { addAll, empty, newFolder, range } from './helpers.js'

async function holding(items, options = {}, folder = newFolder()) {
  const spool = await batchSpool(folder, options)
  onTestFinished(() => spool.close())
  await addAll(spool, items)
  return spool
}

test.each([
  { maxPending: 3, size: 3 },
  { size: 2, concurrency: 4 },
  { size: 100, key: n => n % 3, every: '1h' },
])('a full spool is drained under %o', async options => {
  const [spool, items] = [await holding([], { maxBytes: 300 }), []]
  spool.work(batch => items.push(...batch), options)
  await Promise.all([addAll(spool, range(40)), spool.drain()])
  expect(items.sort((a, b) => a - b)).toEqual(range(40))
})

test('bisecting gives onFailure only the bad item', async () => {
  const [spool, items, failed] = [await holding(range(8)), [], []]
  spool.work(batch => (batch.includes(5) ? Promise.reject(new Error('bad')) : items.push(...batch)), {
    bisect: true,
    onFailure: failures => void failed.push(...failures.map(({ item }) => item)),
  })
  await spool.drain()
  expect([items, failed]).toEqual([[0, 1, 2, 3, 4, 6, 7], [5]])
})

test('a batch that timed out goes to the next worker, whose handler may add', async () => {
  const [spool, items] = [await holding([1]), []]
  spool.work((_, { signal }) => new Promise(resolve => signal.addEventListener('abort', resolve)), {
    timeout: 5,
  })
  await expect(spool.drain()).rejects.toMatchObject({ failed: [1] })
  spool.work(([item]) => items.push(item) < 2 && spool.add(item + 1), { size: 1 })
  await spool.drain()
  await spool.drain()
  expect(items).toEqual([1, 2])
})

test('a close at any turn leaves exactly what was added and not delivered', async () => {
  for (const turns of range(25)) {
    const [folder, added, items] = [newFolder(), [], []]
    const spool = await holding([], { maxBytes: 400 }, folder)
    spool.work(batch => setImmediate(items.push(...batch)), { size: 3 })
    const all = Promise.allSettled([
      ...range(30).map(n => spool.add(n).then(() => added.push(n))),
      spool.drain(),
    ])
    for (const _ of range(turns ** 2)) await setImmediate()
    await spool.close()
    await all
    expect(await empty(folder, items)).toEqual({ items: added, reports: [] })
  }
})

test('a spool that holds more than its new maxBytes drains, and then takes items', async () => {
  const [folder, items] = [newFolder(), []]
  await (await holding(range(100), {}, folder)).close()
  const spool = await holding([], { maxBytes: 100 }, folder)
  spool.work(batch => items.push(...batch), { size: 30, every: '1h' })
  await addAll(spool, range(10, 100))
  await spool.drain()
  expect(items).toEqual(range(110))
})

test('bad options are refused by name, and leave the spool usable', async () => {
  await expect(batchSpool('')).rejects.toThrow('folder')
  for (const maxBytes of [0, -1, 'lots', Number.NaN])
    await expect(batchSpool(newFolder(), { maxBytes })).rejects.toThrow('maxBytes')
  await expect(batchSpool(newFolder(), { onDamage: 1 })).rejects.toThrow('onDamage')
  const spool = await holding([1])
  expect(() => spool.work(undefined)).toThrow('handler')
  expect(() => spool.work(() => {}, { size: 0 })).toThrow('size')
  spool.work(() => {})
  await spool.drain()
})
