import type { BatchContext, DeliveryOptions, Duration } from '@batch/core'
import {
  type Attempt,
  checkOptions,
  flag,
  invalid,
  messageOf,
  type Outcome,
  type Policy,
  startAttempt,
  toMilliseconds,
  toPolicy,
} from '@batch/core/internal'
import { UnrecoverableError, Worker } from 'bullmq'
import { checkStorable, fromData, type JobData, type Progress, type Stored, toData } from './job.js'
import { toLimiter } from './limiter.js'
import { record, resume } from './progress.js'
import { Roster } from './roster.js'
import { type BatchJob, leaveToLink, type Store } from './store.js'

export interface WorkOptions
  extends Pick<DeliveryOptions<unknown>, 'concurrency' | 'retry' | 'timeout' | 'bisect'> {
  /** Most attempts started by all the workers that are given this rate, together: `'20/s'`. */
  rate?: string
  /** Stop when nothing is waiting, delayed or active. Default false. */
  untilEmpty?: boolean
  /** A worker that is silent this long counts as dead, as does one whose handler blocks it. Default 10 s. */
  lease?: Duration
  /** Told of each batch that has finally failed here. The batch stays in Redis. */
  onFailed?: (event: { index: number; error: string }) => void
  /** An abort signals the running handlers, puts their batches back, and rejects `done`. */
  signal?: AbortSignal
}

export interface QueueWorker {
  /** Settles when the worker has stopped. Rejects if Redis was lost, or a callback among the options threw. */
  readonly done: Promise<void>
  /** Takes no more batches, and lets the running ones finish. Returns `done`. */
  close(): Promise<void>
}

export interface WorkSetup {
  handler(items: unknown[], context: BatchContext, stored: Stored): unknown
  /** Whether an aborted attempt still waits for its handler. */
  patient?: boolean
  /** Picks the errors that are the worker's and not the batch's. They stop it, and the batch goes back. */
  isFatal?(error: unknown): boolean
}

/** How many workers may die on a batch. With the next, it has failed. */
const MOST_DEATHS = 5
const EMPTY_POLL = 100

/** Has BullMQ run the job again after `delay`. */
class Again extends Error {
  readonly delay: number

  constructor(delay: number) {
    super('It will be tried again')
    this.delay = delay
  }
}

export class BatchWorker implements QueueWorker {
  readonly done: Promise<void>

  readonly #store: Store
  readonly #setup: WorkSetup
  readonly #policy: Policy<unknown>
  readonly #worker: Worker<JobData>
  readonly #running = new Roster<Attempt>()
  #askToStop!: () => void
  #stopping = false
  #aborted = false
  #failure: [error: unknown] | undefined

  constructor(store: Store, setup: WorkSetup, options: WorkOptions) {
    checkOptions(options)
    const { rate, onFailed } = options
    const untilEmpty = flag('untilEmpty', options.untilEmpty)
    const lease = Math.round(toMilliseconds('lease', options.lease ?? '10s'))
    if (!(lease >= 100 && lease < Infinity)) invalid('lease', '100 ms or more, and finite', options.lease)
    this.#policy = toPolicy(options)
    this.#store = store
    this.#setup = setup
    this.#worker = new Worker<JobData>(store.name, job => this.#process(job), {
      ...store.options,
      concurrency: this.#policy.concurrency,
      limiter: rate === undefined ? undefined : toLimiter(rate),
      lockDuration: lease,
      stalledInterval: Math.round(lease / 2),
      maxStalledCount: MOST_DEATHS,
      runRetryDelay: 1000,
      settings: { backoffStrategy: (_attempts, _type, error) => Math.ceil((error as Again).delay ?? 1000) },
    })
    this.#worker.on('error', error => {
      // Other errors pass, such as a lost lock, after which the batch goes to another worker.
      if (/^(OOM|NOPERM|READONLY|MISCONF|WRONGTYPE)\b/.test(error.message)) this.#stop([error])
    })
    this.#worker.on('failed', (job, error) => {
      try {
        if (job?.finishedOn) onFailed?.({ index: indexOf(job), error: error.message })
      } catch (thrown) {
        this.#stop([thrown])
      }
    })
    this.done = this.#live(untilEmpty)
  }

  close(): Promise<void> {
    this.#stop()
    return this.done
  }

  async #live(untilEmpty: boolean): Promise<void> {
    const { link } = this.#store
    const { signal } = this.#policy
    const asked = new Promise<void>(resolve => (this.#askToStop = resolve))
    const onAbort = (): void => this.#abort(signal?.reason)
    signal?.addEventListener('abort', onAbort)
    if (signal?.aborted) onAbort()
    const unwatch = link.watch(error => this.#abort(error))
    if (untilEmpty) this.#stopWhenEmpty().catch(error => this.#stop([error]))

    await asked
    // Not a gentle close, which could not be given up if Redis went away meanwhile.
    await link.guard(() => this.#worker.pause()).catch(error => (this.#failure ??= [error]))
    await Promise.all(this.#running.members.map(([ended]) => ended))
    this.#worker.close(true).catch(leaveToLink)
    unwatch()
    signal?.removeEventListener('abort', onAbort)
    if (this.#failure) throw this.#failure[0]
  }

  async #stopWhenEmpty(): Promise<void> {
    while (!this.#stopping) {
      const counts = this.#running.members.length ? undefined : await this.#store.counts()
      if (counts && !(counts.waiting + counts.delayed + counts.active)) return this.#stop()
      await new Promise(resolve => setTimeout(resolve, EMPTY_POLL).unref())
    }
  }

  #stop(failure?: [error: unknown]): void {
    this.#failure ??= failure
    this.#stopping = true
    this.#askToStop()
  }

  #abort(reason: unknown): void {
    this.#aborted = true
    this.#stop([reason])
    for (const [, abort] of this.#running.members) abort(reason)
  }

  async #process(job: BatchJob): Promise<void> {
    let stored: Stored
    try {
      stored = fromData(job.data)
    } catch (error) {
      throw new UnrecoverableError(messageOf(error))
    }
    if (this.#stopping) throw new Again(0)
    // Most batches go whole and at the first attempt, and need no account of their parts.
    let progress = stored.progress && resume(stored)
    const part = progress?.parts[0]
    // Its result is on record, and its worker died before it could say so.
    if (progress && !part) return
    const items = part ? part.map(at => stored.items[at]) : stored.items
    const outcome = await this.#attempt(job, stored, items, progress?.attempt ?? 1)
    const [, threw, marked] = outcome
    if (!threw && !marked.size && !stored.reply && !progress) return

    progress ??= resume(stored)
    const delay = this.#record(stored, progress, outcome)
    const { parts, errors } = progress
    if (stored.reply || parts.length || errors.length) await job.updateData(toData({ ...stored, progress }))
    if (parts.length) throw new Again(delay)
    const last = errors.at(-1)
    if (last) throw new UnrecoverableError(`${errors.length} of ${stored.items.length} failed: ${last[1]}`)
  }

  #attempt(job: BatchJob, stored: Stored, items: unknown[], number: number): Promise<Outcome> {
    const { handler, patient } = this.#setup
    const { key, reason = 'end', bytes = 0 } = stored
    const run = async (part: unknown[], context: BatchContext): Promise<unknown> => {
      const result = await handler(part, context, stored)
      if (stored.reply) checkStorable("The handler's result", result)
      return result
    }
    const context = { index: indexOf(job), key, reason, bytes, attempt: number }
    const attempt = startAttempt(run, items, context, this.#policy.timeout, patient)
    const leave = this.#running.add(attempt)
    return attempt[0].finally(leave)
  }

  /** Returns the wait before the next attempt. What is no fault of the batch puts it back as it was. */
  #record(stored: Stored, progress: Progress, outcome: Outcome): number {
    const [value, threw] = outcome
    if (threw && this.#setup.isFatal?.(value)) this.#stop([value])
    else if (!(threw && this.#aborted)) {
      try {
        return record(stored, progress, outcome, this.#policy)
      } catch (error) {
        this.#stop([error])
      }
    }
    throw new Again(0)
  }
}

const indexOf = (job: { id?: string }): number => Number(job.id) - 1
