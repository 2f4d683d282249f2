import { Observer, type Work } from '../auto/observer.js'
import { TunedSetting } from '../auto/search.js'
import type { AttemptEvent, Failure } from '../handler.js'
import {
  type Aliases,
  abortSignal,
  callback,
  checkOptions,
  count,
  type Duration,
  flag,
  invalid,
  optional,
  toMilliseconds,
  warnOfAliases,
  warnOfTypos,
} from '../support/checks.js'
import { type RateLimiter, type Rates, toLimiters } from './rate.js'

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
  /** Handlers at once. Default 1. `'auto'` looks for the number that delivers the most items a second. */
  concurrency?: number | 'auto'
  /** The most that `concurrency: 'auto'` may choose. Default 32. */
  maxConcurrency?: number
  /** Batches of one key run one at a time, unless this is false. */
  orderByKey?: boolean
  /** Most items accepted and not yet settled. Default: as many as leave one closed batch waiting per slot, or 100. */
  maxPending?: number
  /** Most attempts in any stretch of time, retries included: `'10/s'`, or a list of such. Default: no limit. */
  rate?: Rates<T>
  /** Only failed items go again. An error's `retryAfter` (ms) pauses all starts. Default 0. */
  retry?: number | RetryOptions
  /** Longest pause that an error's `retryAfter` can cause. Default 10 minutes. */
  maxRetryAfter?: Duration
  /** Longest that one attempt may take. It then fails with a `TimeoutError`, and its `signal` is aborted. */
  timeout?: Duration
  /**
   * Halve a batch that has finally failed until the bad items stand alone. `true` does so for every error but one
   * with `bisect: false`, and a test picks the errors itself. Default false.
   */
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

/** What decides about a failed item, after checking. */
export interface RetryPolicy {
  retries: number
  delay: number
  maxDelay: number
  maxRetryAfter: number
  when: (error: unknown) => boolean
  bisect: (error: unknown) => boolean
}

/** The delivery options that never change, after checking, with defaults filled in and units turned into numbers. */
export interface FixedSettings<T>
  extends Pick<DeliveryOptions<T>, 'maxPending' | 'onFailure' | 'onAttempt' | 'signal'> {
  orderByKey: boolean
  timeout: number
  retry: RetryPolicy
  maxFailures: number
}

const ALIASES: Aliases = {
  concurrency: [
    'parallel',
    'parallelism',
    'concurrent',
    'maxConcurrent',
    'maxConcurrency',
    'maxLiveRequests',
  ],
  maxPending: ['maxQueueSize'],
  rate: ['rateLimit', 'rateLimiter', 'limiter'],
  retry: ['retries', 'maxRetries', 'attempts', 'maxAttempts', 'retryDelay'],
  timeout: ['timeoutMs'],
  onFailure: ['onError', 'onFail'],
  maxFailures: ['maxErrors'],
  onAttempt: ['onRetry', 'onFailedAttempt'],
  signal: ['abortSignal'],
}

const NAMES = [
  ...Object.keys(ALIASES),
  'orderByKey',
  'maxRetryAfter',
  'flushWhen',
  'splitBefore',
  'sizeOf',
  'maxKeys',
  'maxSize',
  'maxConcurrency',
]

const RETRY_ALIASES: Aliases = {
  retries: ['attempts', 'maxAttempts', 'maxRetries', 'max', 'limit', 'count', 'times'],
  delay: ['backoff', 'minTimeout', 'minDelay', 'initialDelay', 'interval'],
  maxDelay: ['maxTimeout', 'maxBackoff'],
  when: ['shouldRetry', 'retryIf', 'retryOn'],
}

export function checkSettings<T>(options: DeliveryOptions<T>): FixedSettings<T> {
  warnOfAliases(options, ALIASES)
  warnOfTypos(options, NAMES)
  return {
    orderByKey: flag('orderByKey', options.orderByKey, true),
    maxPending: optional('maxPending', options.maxPending, count),
    timeout: optional('timeout', options.timeout, toMilliseconds, 1) ?? Infinity,
    retry: toRetryPolicy(options),
    onFailure: optional('onFailure', options.onFailure, callback),
    maxFailures: optional('maxFailures', options.maxFailures, count, 0) ?? Infinity,
    onAttempt: optional('onAttempt', options.onAttempt, callback),
    signal: optional('signal', options.signal, abortSignal),
  }
}

function toRetryPolicy<T>({ retry, maxRetryAfter, bisect = false }: DeliveryOptions<T>): RetryPolicy {
  const given: RetryOptions = retry && typeof retry === 'object' ? retry : { retries: retry }
  warnOfAliases(given, RETRY_ALIASES, 'retry.')
  const delay = optional('retry.delay', given.delay, toMilliseconds) ?? 100
  if (typeof bisect !== 'boolean' && typeof bisect !== 'function')
    invalid('bisect', 'a boolean or a function', bisect)
  return {
    retries: optional('retry.retries', given.retries, count, 0) ?? 0,
    delay,
    maxDelay: optional('retry.maxDelay', given.maxDelay, toMilliseconds) ?? Math.max(delay, 30_000),
    maxRetryAfter: optional('maxRetryAfter', maxRetryAfter, toMilliseconds) ?? 600_000,
    when: optional('retry.when', given.when, callback) ?? (error => Object(error).retryable !== false),
    bisect: typeof bisect === 'function' ? bisect : error => bisect && Object(error).bisect !== false,
  }
}

/** What may change while the work runs. A setting that is left out stays as it is. */
export interface Adjustment<T> {
  /** A batch that is bigger already goes in parts. `'auto'` searches from the present size. */
  size?: number | 'auto'
  /** Running handlers finish, and no attempt starts while there are this many. */
  concurrency?: number | 'auto'
  /** What the old rate has spent counts toward the new one. `[]` lifts the limit. */
  rate?: Rates<T>
}

/** How a running batcher is steered. */
export interface Controls<T> {
  /** No attempt starts until `resume`. Items still come in up to the bound, and `flush` waits. */
  pause(): void
  resume(): void
  adjust(settings: Adjustment<T>): void
  /** The size and the concurrency as they are now. */
  readonly tuning: { size: number; concurrency: number }
}

interface Settings<T> extends Adjustment<T> {
  maxSize?: number
  maxConcurrency?: number
}

/** The settings that may change while the work runs. Each part reads them from here whenever it needs them. */
export class LiveSettings<T> {
  /** See the hook of this name. */
  dueSize: number | undefined
  /** All of them hold. */
  rates: readonly RateLimiter<T>[] = []
  /** There is one once a setting has been `'auto'`. */
  observer: Observer | undefined

  readonly #size: TunedSetting
  readonly #concurrency: TunedSetting
  readonly #work: Work

  constructor({ maxSize, maxConcurrency, ...settings }: Settings<T>, work: Work) {
    this.#size = new TunedSetting(100, optional('maxSize', maxSize, count) ?? 10_000)
    this.#concurrency = new TunedSetting(1, optional('maxConcurrency', maxConcurrency, count) ?? 32)
    this.#work = work
    this.adjust(settings)
  }

  /** The most items that join a batch. */
  get size(): number {
    return this.#size.value
  }

  /** The most items of one attempt. A batch that has more goes in parts. */
  get mostToSend(): number {
    return this.#size.isAuto && this.observer ? this.observer.mostToSend : this.size
  }

  get isSizeAuto(): boolean {
    return this.#size.isAuto
  }

  get concurrency(): number {
    return this.#concurrency.value
  }

  /** If a setting is bad, none changes. */
  adjust(settings: Adjustment<T>): void {
    checkOptions(settings)
    warnOfAliases(settings, { size: ['batchSize'], rate: ['rateLimit'] })
    warnOfTypos(settings, ['concurrency'])
    const size = optional('size', settings.size, countOrAuto)
    const concurrency = optional('concurrency', settings.concurrency, countOrAuto)
    if (settings.rate !== undefined) this.rates = toLimiters(settings.rate, this.rates)
    if (size) {
      this.#size.choose(size)
      // Whatever size is found, a trickle leaves as promptly as it did at the start.
      this.dueSize = size === 'auto' ? this.#size.start : undefined
    }
    if (concurrency) this.#concurrency.choose(concurrency)
    if (size === 'auto' || concurrency === 'auto')
      this.observer ??= new Observer({ size: this.#size, concurrency: this.#concurrency }, this.#work)
    this.observer?.restart()
  }
}

function countOrAuto(name: string, value: number | 'auto'): number | 'auto' {
  return value === 'auto' ? value : count(name, value)
}
