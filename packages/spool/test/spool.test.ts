import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { BatchError, batchSpool } from '@batch/spool'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

const range = (count, first = 0) => Array.from({ length: count }, (_, at) => first + at)

function newFolder() {
  const parent = mkdtempSync(join(tmpdir(), 'spool-'))
  onTestFinished(() => rmSync(parent, { recursive: true }))
  return join(parent, 'new', 'spool')
}

async function open(folder = newFolder(), options = {}) {
  const spool = await batchSpool(folder, options)
  onTestFinished(() => spool.close())
  return Object.assign(spool, { folder })
}

const addAll = (spool, items) => Promise.all(items.map(item => spool.add(item)))

async function batchesOf(spool, options) {
  const batches = []
  const worker = spool.work(items => batches.push(items), options)
  await spool.drain()
  await worker.close()
  return batches
}

async function reopened(spool) {
  await spool.close()
  return open(spool.folder)
}

describe('a backlog', () => {
  test('outlives its process, and leaves in order and in full batches', async () => {
    let spool = await open(newFolder(), { maxBytes: '1MB' })
    await addAll(spool, range(20_000))
    spool = await reopened(spool)
    await addAll(spool, range(50, 20_000))
    expect(await spool.status()).toMatchObject({ waiting: 20_050 })
    const batches = await batchesOf(spool, { size: 300, every: '1h' })
    expect(batches.flat()).toEqual(range(20_050))
    expect(batches.map(({ length }) => length)).toEqual([...Array(66).fill(300), 250])
    expect(await spool.status()).toEqual({ waiting: 0, bytes: 0 })
    expect(await batchesOf(await reopened(spool))).toEqual([])
  })

  test('holds each value as it was when it was added', async () => {
    const values = () =>
      [
        [undefined, null, Number.NaN, -0, 2n ** 70n, '', '\ud800\n\0', 'x'.repeat(600_000)],
        [new Date(5), Buffer.from([0, 255]), new Map([[1n, new Set([2])]]), { $: 'date', v: 1 }],
      ].flat()
    const spool = await open()
    const changing = { n: 1 }
    const added = addAll(spool, [...values(), changing])
    changing.n = 2
    await added
    await expect(spool.add({ run() {} })).rejects.toThrow('cannot be stored: it holds a function')
    expect((await batchesOf(await reopened(spool))).flat()).toEqual([...values(), { n: 1 }])
  })

  test('is private to its user, and to one opener at a time', async () => {
    const spool = await open()
    await spool.add(1)
    const paths = ['.', ...readdirSync(spool.folder, { recursive: true })]
    expect(paths.filter(path => statSync(join(spool.folder, path)).mode & 0o077)).toEqual([])
    await expect(batchSpool(spool.folder)).rejects.toThrow(`in use by process ${process.pid}`)
    await expect(batchSpool(spool.folder)).rejects.toThrow('in use')
  })
})

describe('a worker', () => {
  test('delivers a lone item by its deadline', async () => {
    const spool = await open()
    const handler = vi.fn()
    spool.work(handler, { every: 1 })
    await spool.add('a')
    await vi.waitFor(() => expect(handler).toHaveBeenCalledWith(['a'], expect.anything()), 20_000)
    expect(() => spool.work(handler)).toThrow('has a worker already')
  })

  test('that fails leaves all that it did not deliver, and only that', async () => {
    const spool = await open()
    await addAll(spool, range(30))
    const worker = spool.work((items, { fail }) => items[0] === 10 && fail(2, new Error('no')), { size: 10 })
    await expect(spool.drain()).rejects.toThrow(BatchError)
    await expect(worker.done).rejects.toMatchObject({ failed: [12], cause: { message: 'no' } })
    expect((await batchesOf(await reopened(spool))).flat()).toEqual([12, ...range(10, 20)])
  })

  test('forgets what onFailure takes, but not what it throws for', async () => {
    const spool = await open()
    await addAll(spool, ['too long for a batch', 'bad', 'good', 'worse'])
    const taken = []
    function onFailure([{ item }]) {
      if (item === 'worse') throw new Error('not taken')
      taken.push(item)
    }
    spool.work(([item]) => item === 'good' || Promise.reject(new Error('no')), {
      size: 1,
      bytes: 10,
      onFailure,
    })
    await expect(spool.drain()).rejects.toThrow('not taken')
    expect(taken).toEqual(['too long for a batch', 'bad'])
    expect(await batchesOf(spool)).toEqual([['worse']])
  })

  test('that is closed in an outage gives nothing to onFailure', async () => {
    const spool = await open()
    await addAll(spool, range(5))
    const [handler, onFailure] = [vi.fn().mockRejectedValue(new Error('down')), vi.fn()]
    const worker = spool.work(handler, { size: 2, retry: { retries: Infinity, delay: 1 }, onFailure })
    await vi.waitFor(() => expect(handler.mock.calls.length).toBeGreaterThan(2), 20_000)
    await worker.close()
    expect(onFailure).not.toHaveBeenCalled()
    expect((await batchesOf(spool)).flat()).toEqual(range(5))
  })

  test('by keys repeats nothing after a close', async () => {
    const spool = await open()
    await addAll(spool, range(1000))
    const first = []
    const options = { size: 500, key: n => n % 2 }
    const worker = spool.work(items => {
      first.push(...items)
      worker.close()
    }, options)
    await worker.done
    const rest = (await batchesOf(await reopened(spool), options)).flat()
    expect([first, rest]).toEqual([0, 1].map(odd => range(500).map(n => n * 2 + odd)))
  })

  test('ends for its signal even while it is idle', async () => {
    const controller = new AbortController()
    const worker = (await open()).work(() => {}, { signal: controller.signal })
    controller.abort('enough')
    await expect(worker.done).rejects.toMatchObject({ cause: 'enough' })
  })

  test("grows its batches under size: 'auto'", async () => {
    const spool = await open()
    await addAll(spool, range(30_000))
    const sizes = []
    spool.work(items => new Promise(resolve => setTimeout(resolve, 20, sizes.push(items.length))), {
      size: 'auto',
    })
    await spool.drain()
    expect(Math.max(...sizes)).toBeGreaterThan(100)
  })
})

describe('at maxBytes', () => {
  test('the producer waits, and batches that could never fill go as they are', async () => {
    const spool = await open(newFolder(), { maxBytes: 1000 })
    const delivered = []
    let most = 0
    async function handler(items) {
      most = Math.max(most, (await spool.status()).bytes)
      delivered.push(...items)
    }
    const added = addAll(spool, range(500))
    spool.work(handler, { size: 1000, every: '1h' })
    await added
    await spool.drain()
    expect(delivered).toEqual(range(500))
    expect(most).toBeLessThanOrEqual(1000)
  })

  test('a close refuses the adds that wait, and ends a drain', async () => {
    const spool = await open(newFolder(), { maxBytes: 100 })
    const added = Promise.allSettled(range(6).map(n => spool.add(n)))
    const drained = spool.drain().catch(error => error.message)
    await spool.close()
    expect((await added).map(({ status }) => status[0]).join('')).toBe('ffffrr')
    expect(await drained).toMatch('closed before it was drained')
    await expect(spool.add(9)).rejects.toThrow('it is closed')
    expect((await batchesOf(await open(spool.folder))).flat()).toEqual(range(4))
  })

  test('an item that could never fit is refused', async () => {
    const spool = await open(newFolder(), { maxBytes: 100 })
    await expect(spool.add('x'.repeat(100))).rejects.toThrow('can never fit')
  })
})

test.each([
  ['worker.close', (_, worker) => worker.close()],
  ['spool.close', spool => spool.close()],
  ['spool.drain', spool => spool.drain()],
])('a handler that awaits %s gets an error, and does not hang', async (_, call) => {
  const spool = await open()
  await spool.add(1)
  const errors = []
  const worker = spool.work(
    async () => {
      await new Promise(resolve => setTimeout(resolve, 1))
      await call(spool, worker).catch(error => errors.push(error.message))
    },
    { size: 1 },
  )
  await vi.waitFor(() => expect(errors).toEqual([expect.stringContaining('awaits the flush or close')]))
  expect(await (await reopened(spool)).status()).toMatchObject({ waiting: 0 })
})

test('a file in the place of the folder is refused by name', async () => {
  const file = new URL(import.meta.url).pathname
  await expect(batchSpool(file)).rejects.toThrow('spool.test.ts is not a folder')
})

test('a worker lists what it has read, and an item is not sent again after onDelivered has thrown', async () => {
  const spool = await open()
  await addAll(spool, [1, 2, 3])
  const pending = []
  const worker = spool.work(() => pending.push(worker.pendingItems(), worker.status.running), {
    size: 3,
    onDelivered: items => Promise.reject(new Error(`no ack for ${items}`)),
  })
  await expect(worker.done).rejects.toThrow('no ack for 1,2,3')
  expect(pending).toEqual([[1, 2, 3], 1])
  expect(await batchesOf(spool)).toEqual([])
})
