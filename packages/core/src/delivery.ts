import type { BatchInfo } from './limits.js'
import { abortSignal, boolean, callback, checked, count, invalid } from './options.js'
import { type Duration, toMilliseconds } from './units.js'

export interface BatchContext extends BatchInfo {
  /** Counts the attempts at these items, from 1. */
  readonly attempt: number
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
}

export interface RetryOptions {
  /** Attempts after the first. Default 0. */
  retries?: number
  /** The first wait. Each later one is twice as long, and jitter takes up to half off. Default 100 ms. */
  delay?: Duration
  /** The longest wait. Default 30 s, or `delay` if that is longer. */
  maxDelay?: Duration
  /** Which errors are worth a retry. Default: all but those whose `retryable` is `false`. */
  when?: (error: unknown) => boolean
}

/** How batches reach the handler, and what happens when it fails. */
export interface DeliveryOptions<T> {
  /** Handlers at once. Default 1. */
  concurrency?: number
  /** Batches of one key run one at a time, unless this is false. */
  orderByKey?: boolean
  /** Most items accepted and not yet settled. Default: as many as leave one closed batch waiting per slot, or 100. */
  maxPending?: number
  /** Only failed items go again. An error's `retryAfter` (ms) pauses all starts. Default 0. */
  retry?: number | RetryOptions
  /** Longest that one attempt may take. It then fails with a `TimeoutError`, and its `signal` is aborted. */
  timeout?: Duration
  /** Halve a batch that has finally failed until the bad items stand alone; a test picks the errors to do it for. */
  bisect?: boolean | ((error: unknown) => boolean)
  /** Takes the items that finally failed, and work goes on. Without it they stop the work with a `BatchError`. */
  onFailure?: (failures: Failure<T>[]) => unknown
  /** Most items that `onFailure` takes. A batch that would pass this stops the work. Default: no limit. */
  maxFailures?: number
  /** Told of each finished attempt. */
  onAttempt?: (event: AttemptEvent<T>) => void
  /** On abort, running handlers are signalled, nothing new starts, and every promise settles. */
  signal?: AbortSignal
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

/** What decides about a failed item, after checking. */
export interface RetryPolicy {
  retries: number
  delay: number
  maxDelay?: number
  when: (error: unknown) => boolean
  bisect?: (error: unknown) => boolean
}

/** Delivery options after checking, with defaults filled in and units turned into numbers. */
export interface Policy<T>
  extends RetryPolicy,
    Pick<DeliveryOptions<T>, 'maxPending' | 'onFailure' | 'onAttempt' | 'signal'> {
  concurrency: number
  orderByKey: boolean
  maxFailures: number
  timeout: number
}

export const toPolicy = <T>(options: DeliveryOptions<T>): Policy<T> => ({
  ...checked<DeliveryOptions<T>, Omit<Policy<T>, keyof RetryOptions>>(options, {
    concurrency: [count, 1],
    orderByKey: [boolean, true],
    maxPending: [count],
    timeout: [toMilliseconds, Infinity, 1],
    bisect: [
      (name, value) =>
        typeof value === 'boolean'
          ? () => value
          : typeof value === 'function'
            ? value
            : invalid(name, 'a boolean or a function', value),
    ],
    onFailure: [callback],
    maxFailures: [count, Infinity, 0],
    onAttempt: [callback],
    signal: [abortSignal],
  }),
  ...checked<RetryOptions, Omit<RetryPolicy, 'bisect'>>(
    options.retry && typeof options.retry === 'object' ? options.retry : { retries: options.retry },
    {
      retries: [count, 0, 0],
      delay: [toMilliseconds, 100],
      maxDelay: [toMilliseconds],
      when: [callback, error => (error as { retryable?: unknown })?.retryable !== false],
    },
    'retry.',
  ),
})
