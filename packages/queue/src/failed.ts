import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@batch/core/internal'
import { ignoreError } from './connection.js'
import { fromData, type Stored, undelivered } from './job.js'
import { CLAIM, REMOVE_CLAIMED, REQUEUE, SET_CLAIM } from './lua.js'
import { JOB, newJobName, type Store } from './store.js'

export interface FailedBatch<T> {
  /** Only those that were not delivered. */
  items: T[]
  key: unknown
  /** The message of the last error. */
  error: string
}

/** An export claims the job that it is handing over. If it dies, the job is free again after this long. */
const CLAIM_FOR = 10_000
const CLAIM_RENEWAL = 500
const CLAIM_POLL = 50

type Reply = ['gone'] | ['held', expiry: string] | ['taken', ...fields: string[]]

/** Oldest first. */
const failedIds = ({ connection, queue }: Store): Promise<string[]> =>
  connection.guard(() => queue.getRanges(['failed'], 0, -1, true))

/**
 * Runs a script that takes a failed job, and gives its fields, or nothing if the job is another caller's. A claim
 * that is renewed has a living owner. One that is not is waited out, so that no job is passed over for a dead export.
 */
async function takeIfFree(script: () => Promise<Reply>): Promise<string[] | undefined> {
  let firstExpiry: string | undefined
  for (;;) {
    const [state, ...fields] = await script()
    if (state === 'taken') return fields
    firstExpiry ??= fields[0]
    if (state === 'gone' || Number(fields[0]) > Number(firstExpiry)) return undefined
    await sleep(CLAIM_POLL)
  }
}

/** As new jobs, since BullMQ's own retry would go on counting the workers that have died on them. */
export async function retryFailed(store: Store): Promise<number> {
  const [claimant, options] = [randomUUID(), JSON.stringify(JOB)]
  let count = 0
  for (const id of await failedIds(store)) {
    if (await takeIfFree(() => store.run(REQUEUE, id, claimant, newJobName(), options))) count++
  }
  return count
}

/**
 * Hands over each job that has failed so far, and only then removes it. Returns how many. Jobs that cannot be read
 * stay, and are an error once the others are through.
 */
export async function exportFailed(
  store: Store,
  take: (batch: FailedBatch<unknown>, stored: Stored) => unknown,
): Promise<number> {
  const claimant = randomUUID()
  const holdFor = (id: string, milliseconds: number): Promise<unknown> =>
    store.run(SET_CLAIM, id, claimant, milliseconds).catch(ignoreError)
  let count = 0
  const unreadable: unknown[] = []
  for (const id of await failedIds(store)) {
    const fields = await takeIfFree(() => store.run(CLAIM, id, claimant, CLAIM_FOR))
    if (!fields) continue
    const [data = '', error = ''] = fields
    const renewal = setInterval(holdFor, CLAIM_RENEWAL, id, CLAIM_FOR).unref()
    let stored: Stored | undefined
    try {
      stored = fromData(JSON.parse(data))
      const { items, key } = stored
      await take({ items: undelivered(stored).map(at => items[at]), key, error }, stored)
    } catch (thrown) {
      clearInterval(renewal)
      await holdFor(id, 0)
      if (stored) throw thrown
      unreadable.push(thrown)
      continue
    }
    clearInterval(renewal)
    await store.run(REMOVE_CLAIMED, id, claimant)
    count++
  }
  if (!unreadable.length) return count
  const [cause] = unreadable
  throw new Error(
    `Took ${count} of the failed jobs, and left ${unreadable.length} that cannot be read: ${messageOf(cause)}`,
    { cause },
  )
}
