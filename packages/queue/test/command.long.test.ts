import { expect, test, vi } from 'vitest'
import { describeWith, program } from '../../../testing/services.js'
import { SOON, seq, sh } from '../../cli/test/harness.js'
import { ownRedis, queueIn } from './subcommands.js'

const sortedSet = text => `${[...new Set(text.trim().split('\n'))].sort((a, b) => a - b).join('\n')}\n`

await describeWith(program('redis-server'), () => {
  test('every line arrives when one of three workers is killed, within 30 seconds', async () => {
    const queue = queueIn((await ownRedis()).url)
    await queue.push(seq(300), '--size', '10')
    const victim = queue.start('work', ...sh('echo begun; sleep 2'))
    await vi.waitFor(() => expect(victim.stdout()).toBe('begun\n'), SOON)
    const others = [1, 2].map(() => queue.work('-j', '2', ...sh('cat >> out')))
    victim.child.kill('SIGKILL')
    await vi.waitFor(() => expect(sortedSet(queue.read('out'))).toBe(seq(300)), {
      timeout: 30_000,
      interval: 100,
    })
    expect((await Promise.all(others)).map(({ code }) => code)).toEqual([0, 0])
  }, 60_000)

  test('every line arrives when Redis is killed and restarted midway', async () => {
    const own = await ownRedis(['--appendfsync', 'always'])
    const queue = queueIn(own.url)
    const workers = [1, 2, 3].map(() => queue.start('work', ...sh('sleep 0.05; cat >> out')))
    const pushing = queue.start('push', '--size', '10', '--max-depth', '20')
    pushing.child.stdin.end(seq(2000))
    await vi.waitFor(() => expect(queue.read('out').length).toBeGreaterThan(2000), SOON)
    await own.kill()
    await new Promise(resolve => setTimeout(resolve, 1000))
    expect(queue.read('out')).not.toContain('2000')
    await own.start()
    expect((await pushing.result).code).toBe(0)
    await vi.waitFor(() => expect(sortedSet(queue.read('out'))).toBe(seq(2000)), {
      timeout: 40_000,
      interval: 100,
    })
    expect(workers.map(({ child }) => child.exitCode)).toEqual([null, null, null])
  }, 90_000)

  test.each(['SIGKILL', 'SIGSTOP'])(
    'a Redis that stays away after %s ends push and work with exit 1',
    async signal => {
      const own = await ownRedis()
      const queue = queueIn(own.url)
      const worker = queue.start('work', '--reconnect-for', '1s', 'cat')
      const pushing = queue.start('push', '--reconnect-for', '1s', '--size', '1')
      pushing.child.stdin.write('1\n')
      await vi.waitFor(() => expect(worker.stdout()).toBe('1\n'), SOON)
      own.process.kill(signal)
      pushing.child.stdin.write('2\n')
      expect(await worker.result).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('Cannot reach Redis'),
      })
      expect(await pushing.result).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('failed: line 2'),
      })
    },
  )
})
