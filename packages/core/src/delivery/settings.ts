import { Observer, type Work } from '../auto/observer.js'
import { TunedSetting } from '../auto/search.js'
import type { Batch } from '../batching/batch.js'
import { type CheckedLimits, checkLimits } from '../batching/limits.js'
import type { BatchError } from '../errors.js'
import type { Failure, Handler } from '../handler.js'
import type {
  Adjustment,
  BatcherOptions,
  DeliveryOptions,
  Duration,
  Limits,
  RateLimiter,
  RetryOptions,
  WaitOutOptions,
} from '../options.js'
import {
  type Aliases,
  abortSignal,
  callback,
  checkOptions,
  count,
  flag,
  invalid,
  optional,
  toMilliseconds,
  warnOfAliases,
} from '../support/checks.js'
import { warnOnce } from '../support/host.js'
import type { AttemptSetup } from './attempt.js'
import { toLimiters } from './rate.js'

/** A package's own defaults for these options. */
interface Defaults<T> extends Pick<DeliveryOptions<T>, 'concurrency' | 'maxPending' | 'onFailure'> {
  /** Holds where neither `every` nor `idle` is given. */
  every?: number
}

/** How another package adapts the dispatcher. */
export interface DispatcherSetup<T> extends AttemptSetup<T> {
  defaults?: Defaults<T>
  /** Whether `offer` fails an item that a limit refuses, as if its batch had failed, rather than throw. */
  failsRefused?: boolean
  /**
   * With this many items a batch is due, and it fills on toward `size` while it waits for a slot. `tuning.size` is
   * still the most that a batch holds. `adjust({ size })` ends this: a batch then waits for that size.
   */
  dueSize?: number
  /** Whether `size: 'auto'` heeds no plain error, and cuts batches only once one has timed out twice: an index may name a file. */
  keepsWhole?: boolean
  /** Whether handlers are expected to await this same dispatcher, as a loader's are. */
  expectsSelfCalls?: boolean
  /** The index of the first batch, where the work goes on from an earlier run. Default 0. */
  firstIndex?: number
  /** Whether an attempt that delivers some items spends no retry of the others. */
  freeRetryAfterProgress?: boolean
  /** For a client that stops in `onFailure` beyond this many failed items: no batch is bisected any further then. */
  maxFailures?: number
  /** Takes the advice that would be a process warning. */
  warn?(message: string): void
  /** Told of each attempt after which these items wait out an outage. */
  onOutage?(batch: Batch<T>, items: readonly T[], error: unknown): void
  /** Told of each batch just before its first attempt. No item joins it after that. */
  onStart?(batch: Batch<T>): void
  /** Awaited before a batch's slot is free. What it throws stops the work. What a stop has left unsent is in `batch.items`. */
  afterBatch?(batch: Batch<T>, failures: readonly Failure<T>[]): unknown
  /** Told once that the work has stopped. Without it, a stop that nobody hears of goes to the console. */
  onStop?(error: BatchError<T>): void
}

/** What decides about a failed item, after checking. */
export interface RetryPolicy {
  retries: number
  delay: number
  maxDelay: number
  maxRetryAfter: number
  when: (error: unknown) => boolean
  bisect: (error: unknown) => boolean
  waitOut: { limit: number; isOutage: (error: unknown) => boolean } | undefined
  freeRetryAfterProgress?: boolean | undefined
}

/** The delivery options that never change, after checking, with defaults filled in and units turned into numbers. */
export interface FixedSettings<T>
  extends Pick<DeliveryOptions<T>, 'maxPending' | 'onDelivered' | 'onFailure' | 'onAttempt' | 'signal'> {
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
  onDelivered: ['onSuccess', 'onAck'],
  onFailure: ['onError', 'onFail'],
  maxFailures: ['maxErrors'],
  onAttempt: ['onRetry', 'onFailedAttempt'],
  signal: ['abortSignal'],
}

const NAMES = [
  ...Object.keys(ALIASES),
  'orderByKey',
  'maxRetryAfter',
  'waitOut',
  'flushWhen',
  'splitBefore',
  'sizeOf',
  'maxKeys',
  'maxSize',
  'maxConcurrency',
]

/** Under `waitOut`, which does the waiting, endless retries would only keep a bad item from being found. */
const RETRIES_FOR_ENDLESS = 3

const RETRY_ALIASES: Aliases = {
  retries: ['attempts', 'maxAttempts', 'maxRetries', 'max', 'limit', 'count', 'times'],
  delay: ['backoff', 'minTimeout', 'minDelay', 'initialDelay', 'interval'],
  maxDelay: ['maxTimeout', 'maxBackoff'],
  when: ['shouldRetry', 'retryIf', 'retryOn'],
}

/** All that a dispatcher is given, checked. A client that may never need its dispatcher can check now, and make that later. */
export class CheckedOptions<T> {
  readonly limits: CheckedLimits<T>
  readonly fixed: FixedSettings<T>
  /** As they are at the start. */
  readonly live: Settings<T>
  readonly hasMaxPending: boolean

  constructor(handler: Handler<T>, options: BatcherOptions<T>, defaults?: Defaults<T>) {
    this.limits = checkBatcherLimits(options, defaults?.every)
    this.fixed = checkSettings(options, defaults)
    this.live = {
      size: options.size === 'auto' ? 'auto' : this.limits.size,
      maxSize: optional('maxSize', options.maxSize, count),
      maxConcurrency: optional('maxConcurrency', options.maxConcurrency, count),
      concurrency: optional('concurrency', options.concurrency, countOrAuto) ?? defaults?.concurrency,
      rate: options.rate === undefined ? undefined : toLimiters(options.rate, []),
    }
    this.hasMaxPending = options.maxPending !== undefined
    callback('handler', handler)
  }
}

/** As `checkLimits`, where the size may be `'auto'`. */
export function checkBatcherLimits<T>(options: BatcherOptions<T>, defaultEvery?: number): CheckedLimits<T> {
  return checkLimits(
    (options?.size === 'auto' ? { ...options, size: undefined } : options) as Limits<T>,
    defaultEvery,
  )
}

/** Replaces some of the user's options. They are checked first, since a replacement would hide a wrong or misnamed one. */
export function overrideOptions<T, O extends BatcherOptions<T>>(options: O, overrides: BatcherOptions<T>): O {
  checkSettings(options)
  return { ...options, ...overrides }
}

export function checkSettings<T>(options: DeliveryOptions<T>, defaults?: Defaults<T>): FixedSettings<T> {
  checkOptions(options, ALIASES, NAMES)
  return {
    orderByKey: flag('orderByKey', options.orderByKey, true),
    maxPending: optional('maxPending', options.maxPending, count) ?? defaults?.maxPending,
    timeout: optional('timeout', options.timeout, toMilliseconds, 1) ?? Infinity,
    retry: toRetryPolicy(options),
    onDelivered: optional('onDelivered', options.onDelivered, callback),
    onFailure: optional('onFailure', options.onFailure, callback) ?? defaults?.onFailure,
    maxFailures: optional('maxFailures', options.maxFailures, count, 0) ?? Infinity,
    onAttempt: optional('onAttempt', options.onAttempt, callback),
    signal: optional('signal', options.signal, abortSignal),
  }
}

function toRetryPolicy<T>(options: DeliveryOptions<T>): RetryPolicy {
  const { retry, maxRetryAfter, bisect = false } = options
  const waitOut = optional('waitOut', options.waitOut, checkWaitOut)
  const given: RetryOptions = retry && typeof retry === 'object' ? retry : { retries: retry }
  warnOfAliases(given, RETRY_ALIASES, 'retry.')
  const keys = Object.keys(given)
  if (!waitOut && keys.length && keys.every(key => key !== 'retries' && key in RETRY_ALIASES))
    warnOnce(`batch has retry.${keys[0]} but retries nothing; set retry.retries`)
  const delay = optional('retry.delay', given.delay, toMilliseconds) ?? 100
  if (typeof bisect !== 'boolean' && typeof bisect !== 'function')
    invalid('bisect', 'a boolean or a function', bisect)
  const retries = optional('retry.retries', given.retries, count, 0) ?? 0
  return {
    retries: waitOut && retries === Infinity ? RETRIES_FOR_ENDLESS : retries,
    waitOut,
    delay,
    maxDelay: optional('retry.maxDelay', given.maxDelay, toMilliseconds) ?? Math.max(delay, 30_000),
    maxRetryAfter: optional('maxRetryAfter', maxRetryAfter, toMilliseconds) ?? 600_000,
    when: optional('retry.when', given.when, callback) ?? (error => Object(error).retryable !== false),
    bisect: typeof bisect === 'function' ? bisect : error => bisect && Object(error).bisect !== false,
  }
}

function checkWaitOut(name: string, given: Duration | WaitOutOptions): RetryPolicy['waitOut'] {
  const isObject = typeof given === 'object' && !!given
  const { limit = Infinity, when } = isObject ? given : { limit: given }
  if (isObject)
    warnOfAliases(given, { limit: ['timeout', 'max', 'maxWait', 'for'], when: ['isOutage'] }, 'waitOut.')
  optional('waitOut.when', when, callback)
  return {
    limit: toMilliseconds(isObject ? 'waitOut.limit' : name, limit),
    isOutage: error => Object(error).outage === true || !!when?.(error),
  }
}

interface Settings<T> extends Adjustment<T> {
  maxSize?: number
  maxConcurrency?: number
}

/** Constants, since the check remembers harmless keys for each list. */
const LIVE_ALIASES: Aliases = { size: ['batchSize'], rate: ['rateLimit'] }
const LIVE_NAMES = ['concurrency']

/** The settings that may change while the work runs. Each part reads them from here whenever it needs them. */
export class LiveSettings<T> {
  /** See `DispatcherSetup`. */
  dueSize: number | undefined
  /** All of them hold. */
  rates: readonly RateLimiter<T>[] = []
  /** There is one once a setting has been `'auto'`. */
  observer: Observer<T> | undefined

  readonly #size: TunedSetting
  readonly #concurrency: TunedSetting
  readonly #work: Work<T>

  constructor({ maxSize, maxConcurrency, ...settings }: Settings<T>, work: Work<T>) {
    this.#size = new TunedSetting(100, maxSize ?? 10_000)
    this.#concurrency = new TunedSetting(1, maxConcurrency ?? 32)
    this.#work = work
    this.adjust(settings)
  }

  /** The most items that join a batch. */
  get size(): number {
    return this.#size.value
  }

  /** The most items of one attempt. A batch that has more goes in parts. */
  get mostToSend(): number {
    return this.#size.isAuto && this.observer ? Math.min(this.observer.mostToSend, this.#size.max) : this.size
  }

  get isSizeAuto(): boolean {
    return this.#size.isAuto
  }

  get concurrency(): number {
    return this.#concurrency.value
  }

  /** If a setting is bad, none changes. */
  adjust(settings: Adjustment<T>): void {
    checkOptions(settings, LIVE_ALIASES, LIVE_NAMES)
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
