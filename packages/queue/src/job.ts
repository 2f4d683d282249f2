import type { BatchInfo, Reason } from '@batch/core'
import { decode, encode, isJson, messageOf, nonRetryable, type RetryState } from '@batch/core/internal'

const VERSION = 1

/** How `batch-queue push` found its lines. Items are lines without their delimiter, or CSV records with theirs. */
export interface LineLayout {
  /** One character to a byte. */
  delimiter: string
  header?: string | Buffer
  csv?: { delimiter?: string; quote?: string | false; encoding?: string; backslashEscapes?: boolean }
}

/** How far a batch has come. Items are named by their position. */
export interface Progress extends RetryState {
  /** The items that have finally failed, each with its error's message. */
  errors: [position: number, message: string][]
  /** Where a producer waits for it: what the handler has returned. */
  result?: unknown
}

/** One batch in Redis. */
export interface Stored {
  items: unknown[]
  key?: unknown
  reason?: Reason
  bytes?: number
  lines?: LineLayout
  /** A producer waits for the result. */
  reply?: boolean
  /** Absent until an attempt has left something to record. */
  progress?: Progress
}

export interface JobData {
  version: number
  /** Whether `batch` holds tagged values. */
  tagged?: boolean
  batch: unknown
}

export const indexOf = (job: { id?: string }): number => Number(job.id) - 1

/** No other attempt would do better. */
function unstorable(what: string, cause: unknown): Error {
  const error = new TypeError(`${what} cannot be queued: ${messageOf(cause)}`, { cause })
  return nonRetryable(error)
}

export function checkStorable(what: string, value: unknown): void {
  try {
    if (!isJson(value)) encode(value)
  } catch (cause) {
    throw unstorable(what, cause)
  }
}

export function toData(stored: Stored): JobData {
  if (isJson(stored)) return { version: VERSION, batch: stored }
  try {
    return { version: VERSION, tagged: true, batch: encode(stored) }
  } catch (cause) {
    for (const [at, item] of stored.items.entries()) checkStorable(`Item ${at} of the batch`, item)
    throw unstorable("The batch's key", cause)
  }
}

export function fromData(data: JobData): Stored {
  if (data?.version > VERSION) {
    throw new Error(
      `The job has format version ${data.version}, and this release reads up to ${VERSION}; upgrade it`,
    )
  }
  const stored = (data?.tagged ? decode(data.batch) : data?.batch) as Stored | undefined
  if (data?.version !== VERSION || !Array.isArray(stored?.items))
    throw new Error('The job is no batch of @batch/queue')
  return stored
}

/** A batch as it is first stored. `info` is what a handler is told, or anything else. */
export function toStored(items: readonly unknown[], info: unknown): Stored {
  const { key, reason, bytes } = Object(info) as Partial<BatchInfo>
  return {
    items: items as unknown[],
    ...(key !== undefined && { key }),
    ...(reason && { reason }),
    ...(bytes && { bytes }),
  }
}

/** The positions of the items that have not been delivered, in order. */
export function undelivered({ items, progress }: Stored): number[] {
  if (!progress) return [...items.keys()]
  return [...progress.parts.flat(), ...progress.errors.map(([at]) => at)].sort((a, b) => a - b)
}
