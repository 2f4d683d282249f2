/** What closed a batch: the option of that name, a call to `flush`, or the end of the items. */
export type Reason =
  | 'size'
  | 'bytes'
  | 'every'
  | 'idle'
  | 'flushWhen'
  | 'splitBefore'
  | 'maxKeys'
  | 'maxPending'
  | 'flush'
  | 'end'

export interface BatchInfo {
  /** Counts batches from 0. */
  readonly index: number
  /** What `key` gave for these items. */
  readonly key: unknown
  /** The batch's size with `overhead`. Items are measured only under a `bytes` limit; without one this is 0. */
  readonly bytes: number
  readonly reason: Reason
}

export interface BatchContext extends BatchInfo {
  /** Counts the attempts at these items, from 1. */
  readonly attempt: number
  /** A random UUID, the same for each attempt at the same items in one run. Halves and remainders get their own. */
  readonly id: string
  /** Aborted by `timeout`, and by the `signal` option. */
  readonly signal: AbortSignal
  /** Marks the item at this position as failed. The others count as delivered unless the handler throws. */
  readonly fail: (position: number, error: unknown) => void
}

/** Delivers one batch. It has failed if this throws or rejects. */
export type Handler<T, R = unknown> = (items: T[], context: BatchContext) => R | PromiseLike<R>

export interface Failure<T> {
  readonly item: T
  readonly error: unknown
}

export interface AttemptEvent<T> extends BatchInfo {
  readonly items: readonly T[]
  readonly attempt: number
  /** Milliseconds. */
  readonly duration: number
  /** What the handler threw, else the first error given to `fail`; undefined if all went well. */
  readonly error: unknown
  /** The items that this attempt did not deliver, whether or not they will go again. Not enumerable. */
  readonly failures: readonly Failure<T>[]
  /** Milliseconds from the arrival of the batch's oldest item to the start of this attempt. Not enumerable. */
  readonly waited: number
}

/** The backlog as it is now. */
export interface Status {
  /** Attempts under way. */
  running: number
  /** Items that wait for room. They are not accepted yet, so `stats` does not count them. */
  waiting: number
  /** Milliseconds since the oldest item that has no outcome arrived, or 0 if there is none. */
  oldest: number
}

export interface Stats {
  /** Items accepted: `delivered + failed + pending`. */
  received: number
  delivered: number
  failed: number
  /** Items waiting or in flight. After a stop, the unsent ones. */
  pending: number
  /** Batches started, not counting retries or halves. */
  batches: number
  /** Attempts that repeated a failed one. */
  retries: number
}
