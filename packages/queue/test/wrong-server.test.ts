import { setTimeout as sleep } from 'node:timers/promises'
import { batchQueue } from '@batch/queue'
import { Redis } from 'ioredis'
import { expect, onTestFinished, test, vi } from 'vitest'
import { freePort } from '../../../testing/redis.js'
import { describeWith, program } from '../../../testing/services.js'
import { ownRedis, queueIn } from './subcommands.js'

function open(url, name = 'q', options = {}) {
  const queue = batchQueue(name, { redis: url, ...options })
  onTestFinished(() => queue.close())
  return queue
}

function client(url) {
  const redis = new Redis(url)
  onTestFinished(() => redis.disconnect())
  return redis
}

await describeWith(program('redis-server'), () => {
  test('on a Redis Cluster, workers and producers stop with the cause, unless the node holds the whole queue', async () => {
    const { url } = await ownRedis(['--cluster-enabled', 'yes', '--cluster-port', `${await freePort()}`])
    const redis = client(url)
    await redis.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383)
    await vi.waitFor(async () => expect(await redis.cluster('INFO')).toContain('cluster_state:ok'), 10_000)
    for (const [verb, ...args] of [['work', 'cat'], ['push']]) {
      const { code, stderr } = await queueIn(url).run(verb, args, '1\n')
      expect([code, stderr]).toEqual([1, expect.stringContaining('part of a cluster')])
    }
    await expect(open(url).work(() => {}).done).rejects.toThrow('part of a cluster')

    const tagged = open(url, '{q}')
    tagged.work(([n]) => n + 1)
    expect(await tagged.call([1])).toBe(2)
  }, 30_000)

  test('a database that the server lacks is refused, however late the first call comes', async () => {
    const { url } = await ownRedis()
    const queue = open(`${url}/99`)
    await expect(queue.work(() => {}).done).rejects.toThrow('refuses database 99')
    await sleep(1000)
    await expect(queue.enqueue([1])).rejects.toThrow('refuses database 99')
    expect(await client(url).dbsize()).toBe(0)
  })

  test('a server that comes back without the database gets nothing in database 0', async () => {
    const settings = ['--appendonly', 'no']
    const server = await ownRedis(settings)
    const queue = open(`${server.url}/9`, 'q', { reconnectFor: 1500 })
    await queue.enqueue([1])
    settings.push('--databases', '2')
    await server.restartEmpty()
    await expect(queue.enqueue([2])).rejects.toThrow('refuses database 9')
    expect(await client(server.url).dbsize()).toBe(0)
  })
})
