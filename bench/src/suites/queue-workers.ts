import { fork } from 'node:child_process'
import { once } from 'node:events'
import { jobsOf, queueOf, removeQueue, SIZE } from '../redis-queue.js'
import type { Code, Suite } from '../suite.js'

function workers(length: number): Code {
  return async context => {
    const { batchQueue } = await import('@batch/queue')
    const queue = batchQueue<string>(queueOf(context), { maxDepth: Infinity })
    for (const lines of jobsOf(context.count)) await queue.enqueue(lines)
    await queue.close()
    const script = new URL('../queue-worker.js', import.meta.url)
    const children = Array.from({ length }, () => fork(script, [queueOf(context)]))
    const answers = (): Promise<number[][]> => Promise.all(children.map(child => once(child, 'message')))
    await answers()
    return async () => {
      for (const child of children) child.send('go')
      return (await answers()).flat().reduce((sum, items) => sum + items)
    }
  }
}

export const suite: Suite = {
  title: `worker processes on one Redis, with a handler that waits 20 ms for each batch of ${SIZE}`,
  work: { count: 50_000, unit: 'items' },
  rounds: 3,
  tearDown: removeQueue,
  contenders: { '1 worker': workers(1), '2 workers': workers(2), '4 workers': workers(4) },
  targets: [
    { of: '4 workers', to: '1 worker', atLeast: 3.5 },
    { of: '2 workers', to: '1 worker' },
  ],
}
