import { jobsOf, queueOf, REDIS_URL, removeQueue, SIZE } from '../redis-queue.js'
import type { Suite } from '../suite.js'

const concurrency = 8

/** Counts what a worker gets. `done` resolves with the last item. */
function tally(count: number): { take(lines: string[]): Promise<void>; done: Promise<unknown> } {
  const totals = { items: 0, length: 0 }
  let finish: (totals: unknown) => void
  return {
    done: new Promise(resolve => (finish = resolve)),
    async take(lines) {
      for (const line of lines) totals.length += line.length
      totals.items += lines.length
      if (totals.items === count) finish(totals)
    },
  }
}

async function addAll(count: number, add: (lines: string[]) => Promise<unknown>): Promise<void> {
  const jobs = jobsOf(count)
  const lane = async (): Promise<void> => {
    for (const lines of jobs) await add(lines)
  }
  await Promise.all(Array.from({ length: concurrency }, lane))
}

export const suite: Suite = {
  title: `jobs of ${SIZE} lines through one Redis, ${concurrency} at a time, to a handler that does not wait`,
  work: { count: 1_000_000, unit: 'items' },
  tearDown: removeQueue,
  contenders: {
    async batchQueue(context) {
      const { batchQueue } = await import('@batch/queue')
      const queue = batchQueue<string>(queueOf(context))
      await queue.status()
      return async () => {
        const { take, done } = tally(context.count)
        queue.work(take, { concurrency })
        await addAll(context.count, queue.enqueue)
        return done.finally(queue.close)
      }
    },
    async 'bare BullMQ'(context) {
      const { Queue, Worker } = await import('bullmq')
      const options = { connection: { url: REDIS_URL }, prefix: 'batch' }
      const queue = new Queue<string[]>(queueOf(context), options)
      await queue.waitUntilReady()
      return async () => {
        const { take, done } = tally(context.count)
        const worker = new Worker<string[]>(queue.name, job => take(job.data), { ...options, concurrency })
        await addAll(context.count, lines => queue.add('batch', lines, { removeOnComplete: true }))
        return done.finally(() => worker.close())
      }
    },
  },
  // A cost within 20% is a rate of 1 / 1.2.
  targets: [{ of: 'batchQueue', to: 'bare BullMQ', atLeast: 0.834 }],
}
