import { once } from 'node:events'
import { batchSpool, OversizeError } from '@batch/spool'
import { expect, test } from 'vitest'
import { addAll, empty, newFolder, range, start } from './helpers.js'

test('after kill -9, only the scattered items that had no outcome go again', async () => {
  const folder = newFolder()
  const code = `
    await Promise.all(Array.from({ length: 3000 }, (_, n) => spool.add(n)))
    spool.work(() => {}, { key: n => n % 10 > 0, size: 450, every: '1h' })
    while ((await spool.status()).waiting > 300) await new Promise(done => setTimeout(done, 5))
    await spool.add('x'.repeat(300_000)) // which needs a new segment, and so waits for a save
    console.log()`
  const { child, ended } = start(folder, code, { options: { maxBytes: '1MB' } })
  await once(child.stdout, 'data')
  child.kill('SIGKILL')
  await ended
  const { items, reports } = await empty(folder)
  expect([items.slice(0, -1), reports]).toEqual([range(300).map(n => n * 10), []])
})

test('the segments behind a stuck item are freed', async () => {
  const folder = newFolder()
  const spool = await batchSpool(folder, { maxBytes: 2000 })
  const handler = ([item]) => item === 0 && Promise.reject(new Error('stuck'))
  const retry = { retries: Infinity, delay: 10 }
  spool.work(handler, { key: n => n === 0, size: 20, every: 1, concurrency: 2, retry })
  await addAll(spool, range(500))
  await expect.poll(() => spool.status(), { timeout: 20_000 }).toMatchObject({ waiting: 1 })
  await spool.close()
  expect(await empty(folder)).toEqual({ items: [0], reports: [] })
})

test('an item that is too large for a batch is named by its error', async () => {
  const [spool, failed] = [await batchSpool(newFolder()), []]
  await spool.add('too long for a batch')
  spool.work(() => {}, { bytes: 10, onFailure: failures => void failed.push(...failures) })
  await spool.drain()
  await spool.close()
  expect(failed[0].error).toBeInstanceOf(OversizeError)
  expect(failed[0].error.item).toBe('too long for a batch')
})

test('under waitOut, a worker waits out an outage and sets only the poison item aside', async () => {
  const [spool, delivered, failed] = [await batchSpool(newFolder()), [], []]
  await addAll(spool, range(16))
  let calls = 0
  function handler(items) {
    if (++calls <= 8) throw Object.assign(new Error('down'), { outage: true })
    if (items.includes(5)) throw Object.assign(new Error('poison'), { retryable: false })
    delivered.push(...items)
  }
  spool.work(handler, {
    size: 8,
    waitOut: '1m',
    bisect: true,
    retry: { retries: 1, delay: 1 },
    onFailure: failures => void failed.push(...failures),
  })
  await spool.drain()
  expect(await spool.status()).toEqual({ waiting: 0, bytes: 0 })
  await spool.close()
  expect(delivered).toEqual(range(16).filter(n => n !== 5))
  expect(failed).toMatchObject([{ item: 5, error: { message: 'poison' } }])
})
