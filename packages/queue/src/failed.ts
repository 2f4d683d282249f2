import { fromData, type Stored, undelivered } from './job.js'
import type { BatchJob, Store } from './store.js'

export interface FailedBatch<T> {
  /** Only those that were not delivered. */
  items: T[]
  key: unknown
  /** The message of the last error. */
  error: string
}

/** Hands over each job that has failed so far, oldest first, and only then removes it. Returns how many. */
async function takeFailed({ link, queue }: Store, take: (job: BatchJob) => unknown): Promise<number> {
  let count = 0
  for (const id of await link.guard(() => queue.getRanges(['failed'], 0, -1, true))) {
    const job = await link.guard(() => queue.getJob(id))
    if (!job) continue
    await take(job)
    await link.guard(() => job.remove())
    count++
  }
  return count
}

/** As new jobs, since BullMQ's own retry would go on counting the workers that have died on them. */
export function retryFailed(store: Store): Promise<number> {
  return takeFailed(store, job => store.add(job.data))
}

export function exportFailed(
  store: Store,
  take: (batch: FailedBatch<unknown>, stored: Stored) => unknown,
): Promise<number> {
  return takeFailed(store, job => {
    const stored = fromData(job.data)
    return take(
      { items: undelivered(stored).map(at => stored.items[at]), key: stored.key, error: job.failedReason },
      stored,
    )
  })
}
