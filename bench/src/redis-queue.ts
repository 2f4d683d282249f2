import { basename } from 'node:path'
import type { Context } from './suite.js'

export const REDIS_URL: string = process.env.REDIS_URL || 'redis://127.0.0.1:6379'

/** Items in a job. */
export const SIZE = 100

export const queueOf = ({ dir }: Context): string => basename(dir)

/** Log lines of about 50 bytes. */
export function* jobsOf(count: number): Generator<string[]> {
  for (let first = 0; first < count; first += SIZE) {
    const length = Math.min(SIZE, count - first)
    yield Array.from({ length }, (_, at) => `2024-05-01T12:00:00Z GET /orders/${first + at} 200 12ms`)
  }
}

export async function removeQueue(context: Context): Promise<void> {
  const { Queue } = await import('bullmq')
  const queue = new Queue(queueOf(context), { connection: { url: REDIS_URL }, prefix: 'batch' })
  await queue.obliterate({ force: true }).finally(() => queue.close())
}
