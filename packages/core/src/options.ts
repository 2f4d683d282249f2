import type { AttemptEvent, Failure } from './handler.js'

/** Milliseconds, or text with a unit: `'500ms'`, `'2s'`, `'1.5m'`, `'1h'`. */
export type Duration = number | string

/** Bytes, or text with a unit: `'256KiB'` (powers of 1024), `'1MB'` (powers of 1000). */
export type ByteSize = number | string

/** Callbacks that read a batch's items. They are methods, so that one whose parameter is a plain `T[]` fits too. */
interface Readers<T> {
  test(items: readonly T[]): boolean
  split(item: T, items: readonly T[]): boolean
}

/** When a batch closes. Whichever limit is met first closes it. */
export interface Limits<T> {
  /**
   * Most items in a batch. `Infinity` lifts the limit.
   * @default 100, or 100,000 with `bytes`, `every`, `idle`, `flushWhen` or `splitBefore`
   */
  size?: number | undefined
  /**
   * Most bytes in a batch, tested before an item joins.
   * @default no limit
   */
  bytes?: ByteSize | undefined
  /**
   * An item's bytes, for the `bytes` limit.
   * @default a string's UTF-8 length, the size of binary or a Blob, else the UTF-8 length of its JSON
   */
  sizeOf?: ((item: T) => number) | undefined
  /**
   * Bytes that every batch costs besides its items.
   * @default 0
   */
  overhead?: ByteSize | undefined
  /**
   * An item that alone exceeds `bytes` is refused with an `OversizeError`, or goes in a batch of its own.
   * @default 'error'
   */
  oversize?: 'error' | 'alone' | undefined
  /**
   * Longest that a batch's first item waits. `0`: until the current promise callbacks have run.
   * @default no limit; without `idle`, '1s' in a `Batcher` and 0 in `batchRequests`
   */
  every?: Duration | undefined
  /**
   * Close a batch that has had no new item for this long.
   * @default no limit
   */
  idle?: Duration | undefined
  /**
   * Tests that run after an item joins. True closes the batch.
   * @default none
   */
  flushWhen?: Readers<T>['test'] | readonly Readers<T>['test'][] | undefined
  /**
   * A test that runs before an item joins others. True makes it the first of a new batch.
   * @default none
   */
  splitBefore?: Readers<T>['split'] | undefined
  /**
   * Keep one open batch for each key. Keys are compared as in a `Map`.
   * @default one open batch for all items
   */
  key?: ((item: T) => unknown) | undefined
  /**
   * Most open batches. A further key closes the oldest.
   * @default 1000
   */
  maxKeys?: number | undefined
}

/** `'10/s'`, `'600/min'`, `'1000/day'`, `'5/100ms'`, or the same in full. It holds in every sliding window, retries included. */
export type Rate<T = unknown> =
  | string
  | {
      /** Most attempts, or most of what `cost` counts, in any `per`. */
      limit: number
      /** The length of the window. */
      per: Duration
      /**
       * What a batch takes from `limit`, for quotas in items or points.
       * @default 1 for each attempt
       */
      cost?: { of(items: readonly T[]): number }['of'] | undefined
      /**
       * From when an attempt counts for `per`. With `'end'` the rate also holds as the server sees it, however
       * unevenly the network delays requests, and the time that they take lowers the throughput.
       * @default 'start'
       */
      countFrom?: 'start' | 'end' | undefined
    }

/** A rate that several batchers draw on together. */
export interface RateLimiter<T = unknown> {
  readonly limit: number
  /** Milliseconds. */
  readonly per: number
  readonly cost: (items: readonly T[]) => number
  readonly countFrom: 'start' | 'end'
}

/** A rate, or a list of rates that all hold. */
export type Rates<T> = Rate<T> | RateLimiter<T> | readonly (Rate<T> | RateLimiter<T>)[]

export interface RetryOptions {
  /**
   * Attempts after the first.
   * @default 0
   */
  retries?: number | undefined
  /**
   * The first wait. Each later one is twice as long, and jitter takes up to half off.
   * @default '100ms'
   */
  delay?: Duration | undefined
  /**
   * The longest wait.
   * @default '30s', or `delay` if that is longer
   */
  maxDelay?: Duration | undefined
  /**
   * Which errors are worth a retry.
   * @default all but those whose `retryable` is `false`
   */
  when?: ((error: unknown) => boolean) | undefined
}

export interface WaitOutOptions {
  /**
   * Longest that one batch waits. Then the work stops, and the batch's items are unsent.
   * @default Infinity
   */
  limit?: Duration | undefined
  /**
   * Picks your own driver's outages. An error with `outage: true` is one in any case.
   * @default none
   */
  when?: ((error: unknown) => boolean) | undefined
}

/** How batches reach the handler, and what happens when it fails. */
export interface DeliveryOptions<T> {
  /**
   * Handlers at once. `'auto'` looks for the number that delivers the most items a second.
   * @default 1, and 10 in `@batch/request`
   */
  concurrency?: number | 'auto' | undefined
  /**
   * The most that `concurrency: 'auto'` may choose.
   * @default 32
   */
  maxConcurrency?: number | undefined
  /**
   * Whether the batches of one key run one at a time, in order.
   * @default true
   */
  orderByKey?: boolean | undefined
  /**
   * Most items that are accepted and have no outcome yet. Beyond it, new items wait.
   * @default items wait once a closed batch is queued for each slot of `concurrency` (100 batches at most); no limit in `batchRequests`
   */
  maxPending?: number | undefined
  /**
   * Most attempts in any stretch of time, retries included: `'10/s'`, or a list of such.
   * @default no limit
   */
  rate?: Rates<T> | undefined
  /**
   * How often failed items go again. An error's `retryAfter`, in milliseconds, pauses all attempts.
   * @default 0
   */
  retry?: number | RetryOptions | undefined
  /**
   * Tell an outage from a bad item, and wait this long for the sink to come back. A batch that meets an outage goes
   * again whole, spends no retry, and never reaches `onFailure`. This can repeat a write even with no `retry`.
   * @default off: every failure spends a retry
   */
  waitOut?: Duration | WaitOutOptions | undefined
  /**
   * Longest pause that an error's `retryAfter` can cause.
   * @default '10m'
   */
  maxRetryAfter?: Duration | undefined
  /**
   * Longest that one attempt may take. It then fails with a `TimeoutError`, and its `signal` is aborted.
   * @default no limit
   */
  timeout?: Duration | undefined
  /**
   * Halve a batch that has finally failed until the bad items stand alone. `true` does so for every error but one
   * with `bisect: false`, and a test picks the errors itself.
   * @default false
   */
  bisect?: boolean | ((error: unknown) => boolean) | undefined
  /**
   * Takes the items that the sink has just taken, each exactly once: the place to acknowledge them. It is awaited, and
   * its batch keeps its slot meanwhile. A throw stops the work, and these items still count as delivered.
   * @default none
   */
  onDelivered?: ((items: T[]) => unknown) | undefined
  /**
   * Takes the items that finally failed. It is awaited, and work goes on.
   * @default the first such item stops the work with a `BatchError`; `batchRequests` rejects its caller and goes on
   */
  onFailure?: ((failures: Failure<T>[]) => unknown) | undefined
  /**
   * Most items that `onFailure` takes. A batch that would pass this stops the work.
   * @default no limit
   */
  maxFailures?: number | undefined
  /**
   * Told of each finished attempt.
   * @default none
   */
  onAttempt?: ((event: AttemptEvent<T>) => void) | undefined
  /**
   * On abort, running handlers are signalled, nothing new starts, and every promise settles.
   * @default none
   */
  signal?: AbortSignal | undefined
}

/** The options of everything that calls a handler. */
export interface BatcherOptions<T> extends Omit<Limits<T>, 'size'>, DeliveryOptions<T> {
  /**
   * Most items in a batch. `Infinity` lifts the limit, and `'auto'` looks for the size that delivers the most items
   * a second.
   * @default 100, or 100,000 with `bytes`, `every`, `idle`, `flushWhen` or `splitBefore`
   */
  size?: number | 'auto' | undefined
  /**
   * The most that `size: 'auto'` may choose.
   * @default 10000
   */
  maxSize?: number | undefined
}

/** What may change while the work runs. */
export interface Adjustment<T> {
  /**
   * A batch that is bigger already goes in parts. `'auto'` searches from the present size.
   * @default unchanged
   */
  size?: number | 'auto' | undefined
  /**
   * Running handlers finish, and no attempt starts while there are this many.
   * @default unchanged
   */
  concurrency?: number | 'auto' | undefined
  /**
   * What the old rate has spent counts toward the new one. `[]` lifts the limit.
   * @default unchanged
   */
  rate?: Rates<T> | undefined
}
