import { randomUUID } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from '@batch/core/internal'
import { flow } from '@batch/flow'
import { batchQueue } from '@batch/queue'
import { Redis } from 'ioredis'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { OwnRedis } from '../../../testing/redis.js'
import { describeWith, program } from '../../../testing/services.js'
import { SOON, seq, sh } from '../../cli/test/harness.js'
import { addRaw } from './raw.js'
import { ownRedis, queueIn } from './subcommands.js'

const JOBS = JSON.parse(readFileSync(new URL('fixtures/jobs-1-wait-out.json', import.meta.url), 'utf8'))
const range = length => Array.from({ length }, (_, n) => n)
const ascending = list => list.toSorted((a, b) => a - b)
const outage = () => Object.assign(new Error('down'), { outage: true })
const options = {
  untilEmpty: true,
  bisect: true,
  waitOut: '1m',
  retry: { retries: 1, delay: 1, maxDelay: 5 },
}

await describeWith(program('redis-server'), () => {
  const server = new OwnRedis()
  beforeAll(() => server.start())
  afterAll(() => server.remove())

  function open(settings = {}, name = randomUUID()) {
    const queue = batchQueue(name, { redis: server.url, ...settings })
    onTestFinished(() => queue.close())
    return Object.assign(queue, { name })
  }
  async function failed(queue) {
    const found = []
    for await (const { items, reasons } of queue.listFailed())
      found.push(...items.map((item, at) => [item, reasons[at]]))
    return found
  }

  test.each([
    ['a marked', outage],
    ['an unclear', () => new Error('down')],
  ])(
    '%s outage fails only the poison item',
    async (_, down) => {
      const [queue, delivered] = [open(), []]
      await queue.enqueue(range(16))
      let calls = 0
      await queue.work(items => {
        if (++calls <= 30) throw down()
        if (items.includes(5)) throw new Error('poison')
        delivered.push(...items)
      }, options).done
      expect(ascending(delivered)).toEqual(range(16).filter(n => n !== 5))
      expect(await failed(queue)).toEqual([[5, 'poison']])
    },
    30_000,
  )

  test('at the limit the worker stops, and the next one delivers the batch', async () => {
    const [queue, cause, handler] = [open(), outage(), vi.fn()]
    await queue.enqueue([1, 2])
    const { done } = queue.work(() => Promise.reject(cause), { ...options, waitOut: 100 })
    await expect(done).rejects.toMatchObject({
      cause,
      message: expect.stringContaining('stays in the queue'),
    })
    await queue.work(handler, options).done
    expect([handler.mock.calls.map(([items]) => items), await failed(queue)]).toEqual([[[1, 2]], []])
  })

  test('at each step of a bisect, the stored parts hold all that is left, as earlier releases expect', async () => {
    const [queue, redis, left] = [open(), new Redis(server.url), new Set(range(8))]
    onTestFinished(() => redis.disconnect())
    await queue.enqueue(range(8))
    const steps = []
    await queue.work(async items => {
      const { version, tagged, batch } = JSON.parse(await redis.hget(`batch:${queue.name}:1`, 'data'))
      const { progress } = tagged ? decode(batch) : batch
      if (progress?.suspects?.length)
        steps.push([
          [version, ascending(progress.parts.flat())],
          [1, [...left]],
        ])
      if (items.includes(0)) throw new Error('poison')
      for (const item of items) left.delete(item)
    }, options).done
    expect(steps).toHaveLength(3)
    for (const [stored, expected] of steps) expect(stored).toEqual(expected)
  })

  test.each(['1m', undefined])('a stored bisect is read whole with waitOut: %s', async waitOut => {
    const [queue, calls] = [open(), []]
    await addRaw(server.url, queue.name, JOBS.bisecting)
    await queue.work(items => calls.push(items), { ...options, waitOut }).done
    expect(calls).toEqual([['next', 'last'], ['suspect']])
  })

  test('the time before a worker started does not count against its limit', async () => {
    const [queue, handler] = [open(), vi.fn().mockRejectedValueOnce(outage())]
    await addRaw(server.url, queue.name, JOBS.waiting)
    await queue.work(handler, options).done
    expect(handler.mock.calls.map(([items]) => items)).toEqual([['waits'], ['waits']])
  })

  test('the command waits out an outage, says so once, and fails only the poison line', async () => {
    const queue = queueIn(server.url)
    await queue.push(seq(8), '--size', '4')
    const load = sh('[ -e up ] || exit 75; lines=$(cat); case $lines in *3*) exit 65; esac; echo "$lines"')
    const flags = ['--until-empty', '--bisect', '--retry-delay', '10ms', '--wait-out']

    const impatient = await queue.run('work', [...flags, '300ms', ...load])
    expect([impatient.code, (await queue.status()).failed]).toEqual([75, 0])
    expect(impatient.stderr).toContain('outlasted --wait-out')

    const worker = queue.start('work', ...flags, 'inf', ...load)
    await vi.waitFor(() => expect(worker.stderr()).toContain('waiting out an outage with batch'), SOON)
    writeFileSync(join(queue.cwd, 'up'), '')
    const { code, stdout, stderr } = await worker.result
    expect([code, stdout.trim().split('\n').sort().join(''), stderr.match(/waiting out/g).length]).toEqual([
      123,
      '1245678',
      1,
    ])
    expect(JSON.parse((await queue.run('failed')).stdout)).toEqual({
      batch: 0,
      text: '3',
      error: expect.stringContaining('65'),
    })
  }, 30_000)

  test('a producer waits out an outage of Redis', async () => {
    const own = await ownRedis()
    const [queue, onAttempt, onFailure] = [open({ redis: own.url, reconnectFor: 300 }), vi.fn(), vi.fn()]
    await queue.status()
    await own.kill()
    const writing = flow
      .range(0, 4)
      .write(queue.enqueue, { bisect: true, waitOut: '1m', onAttempt, onFailure })
    await vi.waitFor(() => expect(onAttempt.mock.calls.length).toBeGreaterThan(1), 10_000)
    await own.start()
    expect([(await writing).delivered, onFailure.mock.calls]).toEqual([4, []])
    expect((await queue.status()).waiting).toBeGreaterThan(0)
  }, 30_000)
})
