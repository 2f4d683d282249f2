import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@batch/core/internal'
import { ignoreError } from './connection.js'
import { fromData, indexOf, type Stored, undelivered } from './job.js'
import { CLAIM, REMOVE_CLAIMED, REQUEUE, SET_CLAIM } from './lua.js'
import { JOB, newJobName, type Store } from './store.js'

export interface FailedBatch<T> {
  /** Only those that were not delivered. */
  items: T[]
  key: unknown
  /** The message of the last error. */
  error: string
}

export interface ListedBatch<T> extends FailedBatch<T> {
  /** As its handler and `onFailed` were told. */
  index: number
  /** For each of `items`, the message of its own error. */
  reasons: string[]
}

/** An export claims the job that it is handing over. If it dies, the job is free again after this long. */
const CLAIM_FOR = 10_000
const CLAIM_RENEWAL = 500
const CLAIM_POLL = 50
const MOST_UNCONFIRMED = 100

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

/** Reads the jobs that have failed so far, and changes nothing. One that cannot be read has no items. */
export async function* listFailed(store: Store): AsyncGenerator<ListedBatch<unknown>> {
  const { connection, queue } = store
  for (const id of await failedIds(store)) {
    const [data, reason] = await connection.guard(() =>
      connection.redis.hmget(queue.toKey(id), 'data', 'failedReason'),
    )
    // It has been retried or exported meanwhile.
    if (data || reason) yield toListed(indexOf({ id }), data ?? '', reason ?? '')
  }
}

function toListed(index: number, data: string, error: string): ListedBatch<unknown> {
  try {
    const stored = fromData(JSON.parse(data))
    const [positions, errors] = [undelivered(stored), new Map(stored.progress?.errors)]
    const items = positions.map(at => stored.items[at])
    return { index, items, key: stored.key, error, reasons: positions.map(at => errors.get(at) ?? error) }
  } catch (unreadable) {
    return { index, items: [], key: undefined, error: messageOf(unreadable), reasons: [] }
  }
}

/**
 * Hands over each job that has failed so far, and only then removes it. Returns how many. Jobs that cannot be read
 * stay, and are an error once the others are through.
 *
 * `confirm` is for a `take` that cannot tell whether a batch has arrived. Jobs are then removed in groups, each once
 * `confirm` has resolved.
 */
export async function exportFailed(
  store: Store,
  take: (batch: FailedBatch<unknown>, stored: Stored) => unknown,
  confirm?: () => Promise<void>,
): Promise<number> {
  const claimant = randomUUID()
  const claimed = new Set<string>()
  const unreadable: unknown[] = []
  let count = 0

  const holdFor = (milliseconds: number, ids: Iterable<string> = claimed): Promise<unknown> =>
    Promise.all(Array.from(ids, id => store.run(SET_CLAIM, id, claimant, milliseconds).catch(ignoreError)))

  async function removeClaimed(): Promise<void> {
    await confirm?.()
    await Promise.all(Array.from(claimed, id => store.run(REMOVE_CLAIMED, id, claimant)))
    count += claimed.size
    claimed.clear()
  }

  const renewal = setInterval(holdFor, CLAIM_RENEWAL, CLAIM_FOR).unref()
  try {
    for (const id of await failedIds(store)) {
      const fields = await takeIfFree(() => store.run(CLAIM, id, claimant, CLAIM_FOR))
      if (!fields) continue
      const [data = '', error = ''] = fields
      let stored: Stored
      try {
        stored = fromData(JSON.parse(data))
      } catch (thrown) {
        unreadable.push(thrown)
        await holdFor(0, [id])
        continue
      }
      claimed.add(id)
      const { items, key } = stored
      await take({ items: undelivered(stored).map(at => items[at]), key, error }, stored)
      if (!confirm || claimed.size === MOST_UNCONFIRMED) await removeClaimed()
    }
    if (claimed.size) await removeClaimed()
  } finally {
    clearInterval(renewal)
    await holdFor(0)
  }
  if (!unreadable.length) return count
  const [cause] = unreadable
  throw new Error(
    `Took ${count} of the failed jobs, and left ${unreadable.length} that cannot be read: ${messageOf(cause)}`,
    { cause },
  )
}
