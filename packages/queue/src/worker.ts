import { AsyncResource } from 'node:async_hooks'
import { type DeliveryOptions, type Duration, rateLimiter, type Status } from '@batch/core'
import {
  checkOptions,
  checkSettings,
  count,
  type FixedSettings,
  flag,
  invalid,
  toMilliseconds,
} from '@batch/core/internal'
import { type RateLimiterOptions, Worker, type WorkerOptions } from 'bullmq'
import { clusterError, ignoreError } from './connection.js'
import { indexOf, type JobData } from './job.js'
import { JobRunner, type RetryLater, type WorkSetup } from './job-runner.js'
import { Quarantine } from './quarantine.js'
import type { BatchJob, Store } from './store.js'

export interface WorkOptions<T = unknown>
  extends Pick<DeliveryOptions<unknown>, 'retry' | 'maxRetryAfter' | 'timeout' | 'bisect' | 'waitOut'> {
  /** Takes the items that an attempt has just delivered. A throw stops the worker, and they are not sent again. */
  onDelivered?: ((items: T[]) => unknown) | undefined
  /** Handlers at once in this worker. Default 1. */
  concurrency?: number | undefined
  /** Most attempts started by all the workers that are given this rate, together: `'20/s'`, or a list of such. */
  rate?: string | readonly string[] | undefined
  /** Stop when nothing is waiting, delayed or active. Default false. */
  untilEmpty?: boolean | undefined
  /** A worker that is silent this long counts as dead, as does one whose handler blocks it. Default 10 s. */
  lease?: Duration | undefined
  /** Told of each batch that has finally failed here. The batch stays in Redis. */
  onFailed?: ((event: { index: number; error: string }) => void) | undefined
  /** An abort signals the running handlers, puts their batches back, and rejects `done`. */
  signal?: AbortSignal | undefined
}

export interface QueueWorker<T = unknown> {
  /** Settles when the worker has stopped. Rejects if Redis was lost, `waitOut` ran out, or a callback among the options threw. */
  readonly done: Promise<void>
  /** Of the attempts that run in this worker. `oldest` counts from a batch's enqueueing, and `waiting` is always 0. */
  readonly status: Status
  /** A copy of the items of those attempts. */
  pendingItems(): T[]
  /** Takes no more batches, and lets the running ones finish. Returns `done`. */
  close(): Promise<void>
}

const ALIASES = {
  concurrency: ['parallel', 'parallelism', 'concurrent', 'maxConcurrent'],
  rate: ['rateLimit', 'rateLimiter', 'limiter'],
  retry: ['retries', 'maxRetries', 'attempts', 'maxAttempts', 'retryDelay', 'backoff'],
  timeout: ['timeoutMs'],
  lease: ['lockDuration'],
  onFailed: ['onFailure', 'onError', 'onFail'],
  signal: ['abortSignal'],
}

const NAMES = [...Object.keys(ALIASES), 'maxRetryAfter', 'bisect', 'waitOut', 'onDelivered', 'untilEmpty']

/** How many workers may die on a batch. With the next, it has failed. */
const MAX_STALLS = 5
const EMPTY_POLL = 100

export class BatchWorker implements QueueWorker {
  readonly done: Promise<void>

  readonly #store: Store
  readonly #policy: FixedSettings<unknown>
  readonly #worker: Worker<JobData>
  readonly #endConnection: () => void
  readonly #runner: JobRunner
  #requestStop!: () => void
  #failure: [error: unknown] | undefined

  constructor(store: Store, setup: WorkSetup, options: WorkOptions) {
    checkOptions(options, ALIASES, NAMES)
    const {
      concurrency = 1,
      rate,
      retry,
      maxRetryAfter,
      timeout,
      bisect,
      waitOut,
      signal,
      onDelivered,
      onFailed,
    } = options
    if ((concurrency as unknown) === 'auto')
      invalid('concurrency', "a number in a queue's worker (a Batcher or a writer can tune it)", concurrency)
    const untilEmpty = flag('untilEmpty', options.untilEmpty)
    const lease = Math.round(toMilliseconds('lease', options.lease ?? '10s'))
    if (!(lease >= 100 && lease < Infinity)) invalid('lease', '100 ms or more, and finite', options.lease)
    // Given all the options, core would warn in favour of names that a worker does not have.
    this.#policy = checkSettings({ retry, maxRetryAfter, timeout, bisect, waitOut, signal, onDelivered })
    this.#store = store
    this.#runner = new JobRunner(store, setup, this.#policy, error => this.#stop([error]))
    // As in core, the handler runs in the context in which the worker was made.
    const run = AsyncResource.bind((job: BatchJob) => this.#runner.run(job))
    const quarantine = new Quarantine(
      store.connection,
      allowed => (this.#worker.concurrency = allowed ? concurrency : 1),
    )
    const workerOptions: WorkerOptions = {
      ...store.options,
      concurrency: count('concurrency', concurrency),
      limiter: rate === undefined ? undefined : toLimiter(rate),
      lockDuration: lease,
      stalledInterval: Math.round(lease / 2),
      maxStalledCount: MAX_STALLS,
      runRetryDelay: 1000,
      // A worker that sleeps for its rate cannot be closed until it wakes.
      maximumRateLimitDelay: 1000,
      settings: {
        backoffStrategy: (_attempts, _type, error) => Math.ceil((error as RetryLater).delay ?? 1000),
      },
    }
    const [worker, endConnection] = store.connection.redis.trackCopies(
      () => new Worker<JobData>(store.name, job => quarantine.admit(job, run), workerOptions),
    )
    this.#worker = worker
    this.#endConnection = endConnection
    this.#worker.on('error', error => {
      const ofCluster = clusterError(error)
      if (ofCluster) this.#stop([ofCluster])
      // Other errors pass, such as a lost lock, after which the batch goes to another worker.
      if (/^(OOM|NOPERM|READONLY|MISCONF|WRONGTYPE)\b/.test(error.message)) this.#stop([error])
    })
    this.#worker.on('failed', async (job, error) => {
      try {
        if (job?.finishedOn) await onFailed?.({ index: indexOf(job), error: error.message })
      } catch (thrown) {
        this.#stop([thrown])
      }
    })
    this.done = this.#run(untilEmpty)
  }

  get status(): Status {
    return this.#runner.status
  }

  pendingItems(): unknown[] {
    return this.#runner.pendingItems()
  }

  close(): Promise<void> {
    this.#stop()
    return this.done
  }

  async #run(untilEmpty: boolean): Promise<void> {
    const { connection } = this.#store
    const { signal } = this.#policy
    const asked = new Promise<void>(resolve => (this.#requestStop = resolve))
    const onAbort = (): void => this.#abort(signal?.reason)
    signal?.addEventListener('abort', onAbort)
    if (signal?.aborted) onAbort()
    const unwatch = connection.watch(error => this.#abort(error))
    if (untilEmpty) this.#stopWhenEmpty().catch(error => this.#stop([error]))

    await asked
    // Not a gentle close, which could not be given up if Redis went away meanwhile.
    await connection.guard(() => this.#worker.pause()).catch(error => (this.#failure ??= [error]))
    await Promise.all(this.#runner.running)
    this.#worker.close(true).catch(ignoreError)
    this.#endConnection()
    unwatch()
    signal?.removeEventListener('abort', onAbort)
    if (this.#failure) throw this.#failure[0]
  }

  async #stopWhenEmpty(): Promise<void> {
    while (!this.#runner.stopping) {
      const counts = this.#runner.running.length ? undefined : await this.#store.counts()
      if (counts && !(counts.waiting + counts.delayed + counts.active)) return this.#stop()
      await new Promise(resolve => setTimeout(resolve, EMPTY_POLL).unref())
    }
  }

  #stop(failure?: [error: unknown]): void {
    this.#failure ??= failure
    this.#runner.stopping = true
    this.#requestStop()
  }

  #abort(reason: unknown): void {
    this.#stop([reason])
    this.#runner.abort(reason)
  }
}

/** Shorter windows would lose too much to the time that it takes to wake. */
const SHORTEST_WINDOW = 10

/**
 * BullMQ counts in fixed windows, which lets twice the rate through around an edge. Small windows spread the starts
 * out, so that the rate holds in every sliding window. It has one limiter, so the slowest of a list sets the pace.
 */
function toLimiter(rate: string | readonly string[]): RateLimiterOptions | undefined {
  const quotas = [rate]
    .flat()
    .map(each => rateLimiter(typeof each === 'string' ? each : invalid('rate', "text such as '10/s'", each)))
  if (!quotas.length) return undefined
  const most = Math.min(...quotas.map(({ limit, per }) => Math.ceil((limit * SHORTEST_WINDOW) / per)))
  const max = quotas.every(({ limit }) => limit >= 2 * most) ? most : 1
  // Any stretch of time touches one window more than fits in it, unless each has a single start.
  const durations = quotas.map(({ limit, per }) => per / (max > 1 ? Math.floor(limit / max) - 1 : limit))
  // Redis may end a window up to a millisecond early.
  return { max, duration: Math.ceil(Math.max(...durations)) + 1 }
}
