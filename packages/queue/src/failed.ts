import { messageOf } from '@batch/core/internal'
import { fromData, type Stored, undelivered } from './job.js'
import type { BatchJob, Store } from './store.js'

export interface FailedBatch<T> {
  /** Only those that were not delivered. */
  items: T[]
  key: unknown
  /** The message of the last error. */
  error: string
}

/**
 * Hands over what `read` makes of each job that has failed so far, oldest first, and only then removes the job.
 * Returns how many. Jobs that cannot be read stay, and are an error once the others are through.
 */
async function takeFailed<T>(
  { link, queue }: Store,
  read: (job: BatchJob) => T,
  take: (value: T, job: BatchJob) => unknown,
): Promise<number> {
  let count = 0
  const unreadable: unknown[] = []
  for (const id of await link.guard(() => queue.getRanges(['failed'], 0, -1, true))) {
    const job = await link.guard(() => queue.getJob(id))
    if (!job) continue
    let value: T
    try {
      value = read(job)
    } catch (error) {
      unreadable.push(error)
      continue
    }
    await take(value, job)
    await link.guard(() => job.remove())
    count++
  }
  if (!unreadable.length) return count
  const [cause] = unreadable
  throw new Error(
    `Took ${count} of the failed jobs, and left ${unreadable.length} that cannot be read: ${messageOf(cause)}`,
    { cause },
  )
}

/** As new jobs, since BullMQ's own retry would go on counting the workers that have died on them. */
export function retryFailed(store: Store): Promise<number> {
  return takeFailed(
    store,
    job => job.data,
    data => store.add(data),
  )
}

export function exportFailed(
  store: Store,
  take: (batch: FailedBatch<unknown>, stored: Stored) => unknown,
): Promise<number> {
  return takeFailed(
    store,
    job => fromData(job.data),
    (stored, job) =>
      take(
        { items: undelivered(stored).map(at => stored.items[at]), key: stored.key, error: job.failedReason },
        stored,
      ),
  )
}
