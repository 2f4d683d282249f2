import { AsyncLocalStorage } from 'node:async_hooks'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { Batcher } from '@batch/core'
import { flow } from '@batch/flow'
import { batchQueue } from '@batch/queue'
import { batchRequests, postJson } from '@batch/request'
import { batchWriter } from '@batch/writer'
import { Redis } from 'ioredis'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { OwnRedis } from '../../../testing/redis.js'
import { runScript } from '../../../testing/script.js'
import { describeWith, program } from '../../../testing/services.js'
import { addRaw, FIXTURES } from './raw.js'

await describeWith(program('redis-server'), () => {
  const server = new OwnRedis()
  beforeAll(() => server.start())
  afterAll(() => server.remove())

  function open(options = {}, name = randomUUID()) {
    const queue = batchQueue(name, { redis: server.url, ...options })
    onTestFinished(() => queue.close())
    return Object.assign(queue, { name })
  }
  const drain = (queue, handler, options = {}) => queue.work(handler, { untilEmpty: true, ...options }).done
  async function received(queue) {
    const batches = []
    await drain(queue, items => batches.push(items))
    return batches
  }
  async function failed(queue) {
    const batches = []
    await queue.exportFailed(batch => batches.push(batch))
    return batches
  }
  async function jobKeys(name) {
    const redis = new Redis(server.url)
    return redis.keys(`batch:${name}:[0-9]*`).finally(() => redis.disconnect())
  }

  test('a worker that posts its batches fails one whose reply reports failed items', async () => {
    const api = createServer((_, response) => response.end('{"errors":true}'))
    await once(api.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => api.close().closeAllConnections())
    const queue = open()
    await queue.enqueue([1, 2])
    await drain(queue, postJson(`http://127.0.0.1:${api.address().port}`))
    expect(await failed(queue)).toMatchObject([{ items: [1, 2] }])
  })

  test('a batch that is too large goes in halves with no retry, and its results keep their places', async () => {
    const queue = open()
    const sizes = []
    queue.work(numbers => {
      sizes.push(numbers.length)
      if (numbers.length > 2 || numbers.includes(9)) throw Object.assign(new Error('big'), { tooLarge: true })
      return numbers.map(n => -n)
    })
    expect([await queue.call([1, 2, 3, 4, 5]), sizes]).toEqual([
      [-1, -2, -3, -4, -5],
      [5, 3, 2, 1, 2],
    ])
    await expect(queue.call([8, 9])).rejects.toThrow('1 of 2 failed: big')
  })

  test("a context's id stays through the retries of the same items, and each half has its own", async () => {
    const queue = open()
    const ids = []
    const handler = (numbers, { id }) => {
      ids.push(id)
      if (numbers.length > 1) throw new Error('too many')
      return numbers
    }
    queue.work(handler, { retry: { retries: 1, delay: 1 }, bisect: true })
    await queue.call([1, 2])
    expect(ids.map(id => ids.indexOf(id))).toEqual([0, 0, 2, 3])
  })

  test("a worker refuses a concurrency of 'auto'", () => {
    expect(() => open().work(() => {}, { concurrency: 'auto' })).toThrow(
      "must be a number in a queue's worker",
    )
  })

  test('Batcher, batchWriter and flow each make one job of a batch, and finished jobs are removed', async () => {
    const queue = open()
    const batcher = new Batcher(queue.enqueue, { key: n => `key ${n}` })
    await Promise.all([batcher.add(1), batcher.close()])
    await pipeline(Readable.from([2, 3, 4]), batchWriter(queue.enqueue, { size: 2 }))
    await flow([5, 6]).write(queue.enqueue)
    expect(await queue.status()).toEqual({ waiting: 4, delayed: 0, active: 0, failed: 0 })
    const calls = []
    await drain(queue, (items, { index, key, reason }) => calls.push([items, index, key, reason]))
    expect(calls).toEqual([
      [[1], 0, 'key 1', 'end'],
      [[2, 3], 1, undefined, 'size'],
      [[4], 2, undefined, 'end'],
      [[5, 6], 3, undefined, 'end'],
    ])
    expect(await jobKeys(queue.name)).toEqual([])
  })

  test('any value arrives as it was, and one that cannot is named', async () => {
    const queue = open()
    const odd = JSON.parse('{"$":"bytes","__proto__":{"x":1}}')
    const items = [
      0,
      -0,
      '',
      '\ud800',
      null,
      undefined,
      NaN,
      -Infinity,
      2n ** 70n,
      Buffer.from([255, 0]),
      new Date(5),
      { a: [undefined, new Map([[odd, new Set([1])]])] },
    ]
    await queue.enqueue(items)
    await queue.enqueue([odd])
    expect(await received(queue)).toStrictEqual([items, [odd]])
    const loop = []
    loop.push(loop)
    await expect(queue.enqueue([1, { run() {} }])).rejects.toThrow(
      'Item 1 of the batch cannot be queued: it holds a function',
    )
    await expect(queue.enqueue(loop)).rejects.toThrow('it holds itself')
    await expect(queue.enqueue([/x/])).rejects.toThrow('it holds a value of type RegExp')
  })

  test('enqueueing waits while the queue is too deep', async () => {
    const queue = open({ maxDepth: 3 })
    const writing = flow.range(0, 20).write(queue.enqueue, { size: 1, concurrency: 5 })
    await vi.waitFor(async () => expect((await queue.status()).waiting).toBe(3))
    await sleep(200)
    expect((await queue.status()).waiting).toBe(3)
    await expect(queue.enqueue([0], { signal: AbortSignal.timeout(10) })).rejects.toThrow('timeout')
    queue.work(() => {})
    expect((await writing).delivered).toBe(20)
  })

  test('a worker runs as many handlers at once as it is told', async () => {
    const queue = open()
    await flow.range(0, 9).write(queue.enqueue, { size: 1 })
    const running = { now: 0, most: 0 }
    const handler = async () => {
      running.most = Math.max(running.most, ++running.now)
      await sleep(100)
      running.now--
    }
    await drain(queue, handler, { concurrency: 3 })
    expect(running.most).toBe(3)
  })

  test('only failed items go again, and those that keep failing stay until retried', async () => {
    const [queue, calls, onFailed] = [open(), [], vi.fn()]
    await queue.enqueue(['a', 'once', 'always', 'final'])
    const handler = (items, { attempt, fail }) => {
      calls.push(`${attempt}: ${items}`)
      for (const [at, item] of items.entries()) {
        if (item !== 'a' && (item !== 'once' || attempt < 2))
          fail(at, Object.assign(new Error(item), { retryable: item !== 'final' }))
      }
    }
    await drain(queue, handler, { retry: { retries: 2, delay: 10 }, onFailed })
    expect(calls).toEqual(['1: a,once,always,final', '2: once,always', '3: always'])
    expect(onFailed.mock.calls).toEqual([[{ index: 0, error: '2 of 4 failed: always' }]])
    expect([(await queue.status()).failed, await queue.retryFailed(), await received(queue)]).toEqual([
      1,
      1,
      [['always', 'final']],
    ])
    expect(await jobKeys(queue.name)).toEqual([])
  })

  test('bisect leaves the bad item alone, and export removes it only once it is taken', async () => {
    const [queue, stored] = [open(), []]
    await queue.enqueue([1, 2, 3, 4, 5, 6, 7, 8])
    const handler = vi.fn(items =>
      items.includes(5) ? Promise.reject(new Error('no 5')) : stored.push(...items),
    )
    await drain(queue, handler, { bisect: true })
    expect([stored, handler.mock.calls.length]).toEqual([[1, 2, 3, 4, 6, 7, 8], 7])
    await expect(queue.exportFailed(() => Promise.reject(new Error('disk full')))).rejects.toThrow(
      'disk full',
    )
    expect([await failed(queue), await failed(queue)]).toEqual([
      [{ items: [5], key: undefined, error: '1 of 8 failed: no 5' }],
      [],
    ])
  })

  test('a handler that takes too long is signalled, and fails', async () => {
    const [queue, signals] = [open(), []]
    await queue.enqueue([1])
    await drain(queue, (_, { signal }) => new Promise(() => signals.push(signal)), { timeout: 20 })
    expect([signals[0].aborted, (await failed(queue))[0].error]).toEqual([
      true,
      '1 of 1 failed: Timed out after 20 ms',
    ])
  })

  test('every rate of a list holds', async () => {
    const queue = open()
    for (const n of [1, 2, 3]) await queue.enqueue([n])
    const started = []
    queue.work(items => started.push(items), { rate: ['100/sec', '1/day', '500/min'], concurrency: 3 })
    await vi.waitFor(() => expect(started).toEqual([[1]]), 10_000)
    await sleep(400)
    expect(await queue.status()).toMatchObject({ waiting: 2 })
  })

  test('a worker keeps its context, follows a sorting handler, and caps retryAfter', async () => {
    const queue = open()
    const storage = new AsyncLocalStorage()
    await queue.enqueue(['c', 'b', 'a'])
    const calls = []
    function handler(items, { attempt, fail }) {
      calls.push(`${storage.getStore()} ${items.sort()}`)
      if (attempt === 1) fail(0, Object.assign(new Error('busy'), { retryAfter: 3_600_000 }))
    }
    await storage.run('mine', () => drain(queue, handler, { retry: 1, maxRetryAfter: 1 }))
    expect(calls).toEqual(['mine a,b,c', 'mine a'])
  })

  test('an error with bisect: false leaves its batch whole, and onFailure is told to be onFailed', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const queue = open()
    await queue.enqueue([1, 2, 3])
    const handler = vi.fn().mockRejectedValue(Object.assign(new Error('down'), { bisect: false }))
    await drain(queue, handler, { bisect: true, onFailure() {} })
    expect(handler).toHaveBeenCalledOnce()
    expect(warn.mock.calls).toEqual([['batch ignores the option onFailure; use onFailed']])
  })

  test('the rate holds across workers, retries included', async () => {
    const queue = open()
    await flow.range(0, 6).write(queue.enqueue, { size: 1 })
    const handler = (_, { attempt }) => (attempt < 2 ? Promise.reject(new Error('again')) : undefined)
    const options = { rate: '4/400ms', concurrency: 3, retry: { retries: 1, delay: 0 } }
    await Promise.all([1, 2, 3].map(() => drain(open({}, queue.name), handler, options)))
    // Redis's own record of each start, which a busy machine cannot blur.
    const redis = new Redis(server.url)
    const events = await redis
      .xrange(`batch:${queue.name}:events`, '-', '+')
      .finally(() => redis.disconnect())
    const starts = events.flatMap(([id, fields]) => (fields[1] === 'active' ? Number.parseInt(id, 10) : []))
    expect(starts).toHaveLength(12)
    expect(Math.min(...starts.slice(4).map((at, earlier) => at - starts[earlier]))).toBeGreaterThanOrEqual(
      400,
    )
  })

  test('results come back in order, whichever worker ends first', async () => {
    const queue = open()
    for (const _ of [1, 2])
      open({}, queue.name).work(([n]) => sleep(n % 3 ? 0 : 50, [BigInt(n)]), { concurrency: 2 })
    const results = await flow
      .range(0, 12)
      .batch({ size: 1 })
      .map(queue.call, { concurrency: 6 })
      .unbatch()
      .toArray()
    expect(results).toEqual(await flow.range(0, 12).map(BigInt).toArray())
    expect(await jobKeys(queue.name)).toEqual([])
  })

  test('each caller gets its own result or error, through retries', async () => {
    const queue = open()
    const handler = (items, { attempt, fail }) =>
      items.map((n, at) => (n === 3 || (n === 2 && attempt < 2) ? fail(at, new Error(`no ${n}`)) : -n))
    queue.work(handler, { retry: { retries: 1, delay: 0 } })
    const numbers = batchRequests(queue.call)
    const outcomes = await Promise.allSettled([1, 2, 3].map(n => numbers.request(n)))
    expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([-1, -2, 'no 3'])
    await expect(queue.call([1, 3])).rejects.toThrow('1 of 2 failed: no 3')
  })

  test('close lets a running batch finish, and an abort puts it back', async () => {
    const [queue, control, log] = [open(), new AbortController(), []]
    await flow.range(0, 3).write(queue.enqueue, { size: 1 })
    const gentle = queue.work(async ([n]) => {
      gentle.close()
      log.push(await sleep(50, n))
    })
    await gentle.done
    const aborted = queue.work(() => new Promise(() => setTimeout(() => control.abort(new Error('now')))), {
      signal: control.signal,
    })
    await expect(aborted.done).rejects.toThrow('now')
    expect([log, (await received(queue)).sort()]).toEqual([[0], [[1], [2]]])
  })

  test('a batch on which six workers die counts as failed, and a retry starts the count anew', async () => {
    const queue = open()
    await queue.enqueue(['poison'])
    const dying = `require('./packages/queue/src/index.ts').batchQueue('${queue.name}')
      .work(() => process.kill(process.pid, 'SIGKILL'), { lease: 200 })`
    const die = () => expect(runScript(dying, { REDIS_URL: server.url }).signal).toBe('SIGKILL')
    for (let death = 0; death < 6; death++) die()
    const handler = vi.fn()
    await drain(queue, handler, { lease: 200 })
    expect([handler.mock.calls, await queue.retryFailed()]).toEqual([[], 1])
    die()
    await drain(queue, handler, { lease: 200 })
    expect(handler.mock.calls[0][0]).toEqual(['poison'])
  }, 120_000)

  test('jobs of format version 1 are read whole', async () => {
    const queue = open()
    await addRaw(server.url, queue.name, FIXTURES.plain, FIXTURES.tagged, FIXTURES.halfway)
    const calls = []
    await drain(queue, (items, { key, attempt }) => calls.push([items, key, attempt]))
    expect(calls).toEqual([
      [['a', { n: 1 }, null], 'k', 1],
      [
        [
          undefined,
          2n ** 64n,
          NaN,
          Buffer.from([0, 255]),
          new Date('1970-01-02'),
          new Map([[1, new Set([2])]]),
          { $: 'date' },
        ],
        undefined,
        1,
      ],
      [['again'], undefined, 2],
      [['later'], undefined, 1],
    ])
    expect((await failed(queue))[0].items).toEqual(['bad'])
  })

  test('a job of a later version fails, and is kept', async () => {
    const [queue, onFailed] = [open(), vi.fn()]
    await addRaw(server.url, queue.name, { version: 2 }, { run: 'anything' })
    await drain(queue, () => {}, { onFailed })
    expect(onFailed.mock.calls.map(([{ error }]) => error)).toEqual([
      expect.stringContaining('format version 2'),
      expect.stringContaining('no batch'),
    ])
    await addRaw(server.url, queue.name, { version: 1, batch: { items: [7] } })
    await drain(queue, () => Promise.reject(new Error('no')))
    const take = vi.fn()
    await expect(queue.exportFailed(take)).rejects.toThrow(/left 2 that cannot be read.*format version 2/)
    expect(take.mock.calls).toEqual([[expect.objectContaining({ items: [7] })]])
    expect((await queue.status()).failed).toBe(2)
  })

  test('in a long outage calls and workers fail, and the queue works again afterwards', async () => {
    const own = await new OwnRedis().start()
    onTestFinished(() => own.remove())
    const queue = open({ redis: own.url, reconnectFor: 500 })
    await queue.status()
    const worker = queue.work(() => {})
    await own.kill()
    await Promise.all(
      [worker.done, queue.enqueue([1])].map(each =>
        expect(each).rejects.toThrow('Cannot reach Redis at 127.0.0.1'),
      ),
    )
    await own.start()
    await vi.waitFor(() => queue.enqueue([2]), 10_000)
    expect((await received(queue)).flat()).toContain(2)
  })

  test.each([
    [() => batchQueue('a:b'), 'name must be some text with no colon'],
    [() => batchQueue('a', { redis: 'localhost:6379' }), 'redis must be a URL such as'],
    [() => batchQueue('a', { maxDepth: 0 }), 'maxDepth must be'],
    [() => open().work(() => {}, { rate: 'fast' }), 'rate must be'],
    [() => open().work(() => {}, { lease: 1 }), 'lease must be'],
  ])('misuse %# throws at once', (misuse, message) => {
    expect(misuse).toThrow(message)
  })

  test('a worker lists what it runs, and tells onDelivered of each item once', async () => {
    const queue = open()
    const seen = []
    await queue.enqueue([1, 2, 3])
    const worker = queue.work(
      (_, { attempt, fail }) => {
        seen.push([worker.pendingItems(), worker.status.running])
        if (attempt === 1) fail(1, new Error('busy'))
      },
      { untilEmpty: true, retry: { retries: 1, delay: 1 }, onDelivered: items => seen.push(items) },
    )
    await worker.done
    expect(seen).toEqual([[[1, 2, 3], 1], [1, 3], [[2], 1], [2]])
    expect(worker.status).toEqual({ running: 0, waiting: 0, oldest: 0 })
  })

  test('a throw from onDelivered stops the worker, and its batch does not go again', async () => {
    const queue = open()
    await queue.enqueue([1])
    const done = drain(queue, () => {}, { onDelivered: () => Promise.reject(new Error('no channel')) })
    await expect(done).rejects.toThrow('no channel')
    expect(await queue.status()).toMatchObject({ waiting: 0, active: 0, failed: 0 })
  })
})
