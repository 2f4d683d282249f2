import type { BatchInfo } from './limits.js'
import { callbacks, count, flag, invalid } from './options.js'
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
  /** Most items accepted and not yet settled. Default: as many as leave one closed batch waiting per slot. */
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

/** Delivery options after checking, with defaults filled in and units turned into numbers. */
export interface Policy<T> extends DeliveryOptions<T> {
  concurrency: number
  maxFailures: number
  timeout: number
  retries: number
  delay: number
  maxDelay: number
  when: (error: unknown) => boolean
}

const isRetryable = (error: unknown): boolean => (error as { retryable?: unknown })?.retryable !== false

export function toPolicy<T>(options: DeliveryOptions<T>): Policy<T> {
  const { retry = 0, bisect = false, maxPending, onFailure, onAttempt, signal } = options
  const given: RetryOptions = typeof retry === 'object' ? { ...retry } : { retries: retry }
  const { when = isRetryable } = given
  const delay = toMilliseconds('retry.delay', given.delay ?? 100)
  const timeout = toMilliseconds('timeout', options.timeout ?? Infinity)
  callbacks({ onFailure, onAttempt, 'retry.when': when })
  if (!timeout) invalid('timeout', 'more than 0', options.timeout)
  if (maxPending !== undefined) count('maxPending', maxPending)
  if (!['boolean', 'function'].includes(typeof bisect)) invalid('bisect', 'a boolean or a function', bisect)
  if (signal !== undefined && !signal?.addEventListener) invalid('signal', 'an AbortSignal', signal)
  return {
    ...options,
    orderByKey: flag('orderByKey', options.orderByKey, true),
    timeout,
    when,
    delay,
    maxDelay: toMilliseconds('retry.maxDelay', given.maxDelay ?? Math.max(delay, 30_000)),
    retries: count('retry', given.retries ?? 0, 0),
    concurrency: count('concurrency', options.concurrency ?? 1),
    maxFailures: count('maxFailures', options.maxFailures ?? Infinity, 0),
  }
}

/** Milliseconds to wait after this attempt has failed. */
export function retryDelay<T>({ delay, maxDelay }: Policy<T>, attempt: number): number {
  return delay && Math.min(delay * 2 ** (attempt - 1), maxDelay) * (1 - Math.random() / 2)
}
