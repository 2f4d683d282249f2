import { randomUUID } from 'node:crypto'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished } from 'vitest'
import { OwnRedis } from '../../../testing/redis.js'
import { startNode, workspace } from '../../cli/test/harness.js'

export const BIN = fileURLToPath(new URL('../dist/bin/batch-queue.cjs', import.meta.url))

/** The subcommands, on a new queue in this Redis. */
export function queueIn(url) {
  const [name, space] = [randomUUID(), workspace()]
  const start = (verb, ...args) =>
    startNode(BIN, [verb, name, ...args], { cwd: space.cwd, env: { ...space.env, REDIS_URL: url } })
  function run(verb, args = [], input = '') {
    const { child, result } = start(verb, ...args)
    child.stdin.end(input)
    return result
  }
  return {
    ...space,
    name,
    start,
    run,
    push: async (input, ...args) =>
      expect(await run('push', args, input)).toMatchObject({ code: 0, stderr: '' }),
    work: (...args) => run('work', ['--until-empty', ...args]),
    status: async () => JSON.parse((await run('status', ['--json'])).stdout),
  }
}

export async function ownRedis(settings = []) {
  const server = new OwnRedis(settings)
  onTestFinished(() => server.remove())
  return server.start()
}
