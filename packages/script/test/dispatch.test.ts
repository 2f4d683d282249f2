import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { batchQueue } from '@batch/queue'
import { compileScript } from '@batch/script'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { OwnRedis } from '../../../testing/redis.js'
import { describeWith, program } from '../../../testing/services.js'

test.each([
  '[group]\nsize = auto',
  '[group]\nlength = auto',
  '[parallel]\nconcurrency = auto\nscript = [dump]',
])('%j says where auto works', text =>
  expect(() => compileScript(text)).toThrow('must be a number here; auto works in [dispatch]'),
)

await describeWith(program('redis-server'), () => {
  const server = new OwnRedis()
  beforeAll(() => server.start())
  afterAll(() => server.remove())

  /** A script that dispatches to a worker, whose outputs `respond` makes of each batch. */
  function dispatching(settings, respond) {
    const name = randomUUID()
    const queue = batchQueue(name, { redis: server.url })
    onTestFinished(() => queue.close())
    queue.work(async items => ({ outputs: await respond(items), failures: [] }), { concurrency: 8 })
    return compileScript(`[dispatch]\nfile = any\nqueue = ${name}\nredis = ${server.url}\n${settings}`)
  }

  test('under auto, size and concurrency grow within their caps, and order is kept', async () => {
    const most = { size: 0, concurrency: 0 }
    let running = 0
    const settings = 'size = auto\nmaxSize = 200\nconcurrency = auto\nmaxConcurrency = 3'
    const script = dispatching(settings, async items => {
      most.size = Math.max(most.size, items.length)
      most.concurrency = Math.max(most.concurrency, ++running)
      await sleep(20)
      running--
      return items
    })
    const items = []
    function* untilGrown() {
      while ((most.size <= 100 || most.concurrency === 1) && items.length < 200_000) {
        items.push(items.length || null)
        yield items.at(-1)
      }
    }
    expect(await script.run(untilGrown()).toArray()).toEqual(items)
    expect(most.size).toBeGreaterThan(100)
    expect(most.size).toBeLessThanOrEqual(200)
    expect(most.concurrency).toBeOneOf([2, 3])
  })

  test('the items before a failure of the source or of a worker come out first', async () => {
    const script = dispatching('length = 2\nconcurrency = 1', items => {
      if (items.includes('bad')) throw new Error('The worker broke')
      return items
    })
    function* breaking() {
      yield* [1, 2, 3]
      throw new Error('The source broke')
    }
    const outputs = []
    const run = items => script.run(items).forEach(item => outputs.push(item))
    await expect(run(breaking())).rejects.toThrow(/^The source broke$/)
    await expect(run([4, 5, 'bad', 6, 7])).rejects.toThrow(/^2 of 2 failed: The worker broke$/)
    expect(outputs).toEqual([1, 2, 3, 4, 5])
  })

  test('a reader that leaves early closes an endless source', async () => {
    let isClosed = false
    function* endless() {
      try {
        for (let number = 0; ; number++) yield number
      } finally {
        isClosed = true
      }
    }
    const outputs = await dispatching('', items => items)
      .run(endless())
      .take(2)
      .toArray()
    expect([outputs, isClosed]).toEqual([[0, 1], true])
  })
})
