import { setTimeout as sleep } from 'node:timers/promises'
import { batchQueue } from '@batch/queue'
import { Redis } from 'ioredis'
import { expect, onTestFinished, test, vi } from 'vitest'
import { OwnRedis } from '../../../testing/redis.js'
import { runScript } from '../../../testing/script.js'
import { describeWith, program } from '../../../testing/services.js'

const SOON = { timeout: 30_000, interval: 20 }
const upTo = length => Array.from({ length }, (_, n) => n)
const sorted = numbers => [...numbers].sort((a, b) => a - b)

function gate() {
  let open = () => {}
  const opened = new Promise(resolve => (open = resolve))
  return { open, opened }
}

async function setUp() {
  const server = await new OwnRedis().start()
  onTestFinished(() => server.remove())
  const redis = new Redis(server.url).on('error', () => {})
  onTestFinished(() => redis.disconnect())
  function open() {
    const queue = batchQueue('q', { redis: server.url, reconnectFor: '1m' })
    onTestFinished(() => queue.close())
    return queue
  }
  /** Runs some code, which has `queue`, in a process of its own. */
  const inProcess = (code, options = {}) =>
    runScript(
      `const queue = require('./packages/queue/src/index.ts').batchQueue('q', ${JSON.stringify(options)})\n${code}`,
      { REDIS_URL: server.url },
    )
  return { server, redis, open, inProcess, queue: open() }
}

async function drain(queue, options = {}) {
  const all = []
  await queue.work(items => all.push(...items), { untilEmpty: true, ...options }).done
  return all
}

async function addFailed(queue, count) {
  for (const n of upTo(count)) await queue.enqueue([n])
  await queue.work(() => Promise.reject(new Error('no')), { untilEmpty: true }).done
}

await describeWith(program('redis-server'), () => {
  test('a process whose idle worker has lost Redis ends, and prints nothing', async () => {
    const { server, inProcess } = await setUp()
    // BullMQ's watchdog steps in after six seconds of an outage. Here that timer runs out sooner.
    const { status, stdout, stderr } = inProcess(
      `const { setTimeout: plain } = globalThis
      let killed = false
      globalThis.setTimeout = (then, ms, ...rest) => {
        if (ms === 6000 && !killed) killed = process.kill(${server.process.pid}, 'SIGKILL')
        return plain(then, ms === 6000 ? 300 : ms, ...rest)
      }
      queue.work(() => {}).done.catch(error => console.log(error.message)).then(queue.close)`,
      { reconnectFor: 1500 },
    )
    expect([status, stdout, stderr]).toEqual([0, expect.stringContaining('Cannot reach Redis'), ''])
  }, 60_000)

  test('an idle worker takes batches again after an outage', async () => {
    const { server, queue } = await setUp()
    queue.work(([n]) => -n)
    expect(await queue.call([1])).toBe(-1)
    await server.restartEmpty()
    expect(await queue.call([2])).toBe(-2)
  }, 60_000)

  test("a caller whose batch Redis has lost gets an error, and leaves another's result alone", async () => {
    const { server, queue, open } = await setUp()
    const lost = queue.call(['mine']).catch(error => error.message)
    await vi.waitFor(async () => expect((await queue.status()).waiting).toBe(1), SOON)
    await server.restartEmpty()
    const other = open()
    other.work(([word]) => word)
    expect(await Promise.all([lost, other.call(['theirs'])])).toEqual([
      'Batch 1 has left the queue before its result was read',
      'theirs',
    ])
  }, 60_000)

  test.each(['returns', 'throws'])(
    'a handler that %s after Redis has lost its batch leaves alone the batch that now has its id',
    async ending => {
      const { server, queue, open } = await setUp()
      const [started, release] = [gate(), gate()]
      const worker = queue.work(async () => {
        started.open()
        await release.opened
        if (ending === 'throws') throw new Error('no')
        return 'old'
      })
      const lost = queue.call(['old']).catch(() => 'lost')
      await started.opened
      await server.restartEmpty()
      const other = open()
      const answer = other.call(['new'])
      await vi.waitFor(async () => expect((await queue.status()).waiting).toBe(1), SOON)
      const closed = worker.close()
      release.open()
      await closed
      other.work(([word]) => word)
      expect(await Promise.all([lost, answer])).toEqual(['lost', 'new'])
    },
    60_000,
  )

  test('an export does not remove the batch that has come to have the id of its own', async () => {
    const { server, queue } = await setUp()
    await addFailed(queue, 1)
    await queue.exportFailed(() => server.restartEmpty().then(() => addFailed(queue, 1)))
    expect((await queue.status()).failed).toBe(1)
  }, 60_000)

  test.each(['retry retry', 'export export', 'export retry'])(
    'each failed batch goes to one of two that run at once: %s',
    async verbs => {
      const { queue, open, redis } = await setUp()
      await addFailed(queue, 20)
      const exported = []
      const take = ({ items }) => sleep(2, exported.push(...items))
      const [first, second] = await Promise.all(
        verbs.split(' ').map(verb => (verb === 'retry' ? open().retryFailed() : open().exportFailed(take))),
      )
      expect([first + second, sorted([...exported, ...(await drain(queue))])]).toEqual([20, upTo(20)])
      expect(await redis.keys('batch:q:[0-9]*')).toEqual([])
    },
    60_000,
  )

  test('a retry leaves a batch to the slow export that has it', async () => {
    const { queue } = await setUp()
    await addFailed(queue, 3)
    let retried = 0
    const exported = await queue.exportFailed(async () => (retried += await queue.retryFailed()))
    expect([exported, retried, await drain(queue)]).toEqual([1, 2, [1, 2]])
  }, 60_000)

  test('a retry waits for the batch of an export that has died', async () => {
    const { queue, redis, inProcess } = await setUp()
    await addFailed(queue, 3)
    expect(inProcess("queue.exportFailed(() => process.kill(process.pid, 'SIGKILL'))").signal).toBe('SIGKILL')
    // This spares the test most of the wait.
    await redis.hincrby('batch:q:1', 'claimExpiry', -9000)
    expect([await queue.retryFailed(), await drain(queue)]).toEqual([3, [0, 1, 2]])
  }, 60_000)

  test('a batch that kills each of its workers fails alone', async () => {
    const { queue, inProcess } = await setUp()
    for (const n of upTo(4)) await queue.enqueue([n])
    const working = `queue.work(
      async ([n]) => {
        await new Promise(resolve => setTimeout(resolve, n ? 200 : 0))
        if (n) console.log(n)
        else process.kill(process.pid, 'SIGKILL')
      },
      { concurrency: 4, lease: 500, untilEmpty: true },
    ).done.then(queue.close)`
    const runs = [inProcess(working)]
    while (runs.at(-1).signal === 'SIGKILL' && runs.length < 10) runs.push(inProcess(working))
    const delivered = new Set(runs.flatMap(({ stdout }) => stdout.match(/\d/g) ?? []))
    const failed = []
    await queue.exportFailed(({ items }) => failed.push(...items))
    expect([runs.at(-1).status, failed, sorted(delivered)]).toEqual([0, [0], ['1', '2', '3']])
  }, 120_000)

  test('a batch that has seen two deaths runs alone, and then the worker runs several again', async () => {
    const { queue, redis } = await setUp()
    for (const n of upTo(7)) await queue.enqueue([n])
    await redis.hset('batch:q:2', 'stc', 2)
    const [running, company, three] = [new Set(), [], gate()]
    async function handler([n]) {
      running.add(n)
      if (running.has(1)) company.push(...running)
      if (n > 3 && [4, 5, 6].every(each => running.has(each))) three.open()
      await (n > 3 ? three.opened : sleep(20))
      running.delete(n)
    }
    await queue.work(handler, { concurrency: 3, untilEmpty: true }).done
    expect(company).toEqual([1])
  }, 60_000)
})
