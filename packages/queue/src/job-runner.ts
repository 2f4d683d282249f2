import { createHash } from 'node:crypto'
import type { BatchContext, Status } from '@batch/core'
import { Attempt, type AttemptResult, type FixedSettings, messageOf } from '@batch/core/internal'
import { UnrecoverableError } from 'bullmq'
import { ActiveList } from './active-list.js'
import { checkStorable, fromData, indexOf, type Progress, type Stored, toData } from './job.js'
import { record, resume, toSaved } from './progress.js'
import type { BatchJob, Store } from './store.js'

export interface WorkSetup {
  handler(items: unknown[], context: BatchContext, stored: Stored): unknown
  /** Whether an aborted attempt still waits for its handler. */
  awaitsAbortedHandler?: boolean
  /** Picks the errors that are the worker's and not the batch's. They stop it, and the batch goes back. */
  isFatal?(error: unknown): boolean
  /** Told of each attempt after which a batch waits out an outage. */
  onOutage?(index: number, error: unknown): void
}

/** Has BullMQ run the job again after `delay`. */
export class RetryLater extends Error {
  readonly delay: number

  constructor(delay: number) {
    super('It will be tried again')
    this.delay = delay
  }
}

/** A batch has waited for as long as `waitOut` allows. */
export class OutageError extends Error {
  constructor(index: number, cause: unknown) {
    super(
      `Batch ${index} has waited out an outage up to the limit, and stays in the queue: ${messageOf(cause)}`,
      { cause },
    )
  }
}

/** Any worker may make the next attempt, so an id is worked out from the job, in the form of a UUID. */
function idOf({ queueName, id, timestamp }: BatchJob, part: readonly number[]): string {
  const digits = createHash('sha256')
    .update(JSON.stringify([queueName, id, timestamp, part]))
    .digest('hex')
  return digits.replace(/(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5')
}

interface Running {
  attempt: Attempt<unknown>
  items: unknown[]
  enqueuedAt: number
  ended?: Promise<AttemptResult>
}

/** Makes one attempt at each job that it is given, and tells BullMQ what is to become of it. */
export class JobRunner {
  /** Once this is set, jobs go back untried. */
  stopping = false

  readonly #store: Store
  readonly #setup: WorkSetup
  readonly #policy: FixedSettings<unknown>
  readonly #stop: (error: unknown) => void
  readonly #running = new ActiveList<Running>()
  readonly #startedAt = Date.now()
  #aborted = false

  /** `stop` gets an error that is the worker's and not a batch's. */
  constructor(
    store: Store,
    setup: WorkSetup,
    policy: FixedSettings<unknown>,
    stop: (error: unknown) => void,
  ) {
    this.#store = store
    this.#setup = setup
    this.#policy = policy
    this.#stop = stop
  }

  /** The ends of the attempts that are running. */
  get running(): Promise<AttemptResult>[] {
    return this.#running.members.flatMap(({ ended }) => ended ?? [])
  }

  get status(): Status {
    const { members } = this.#running
    const ages = members.map(({ enqueuedAt }) => Date.now() - enqueuedAt)
    return { running: members.length, waiting: 0, oldest: Math.max(0, ...ages) }
  }

  pendingItems(): unknown[] {
    return this.#running.members.flatMap(({ items }) => items)
  }

  abort(reason: unknown): void {
    this.#aborted = true
    for (const { attempt } of this.#running.members) attempt.abort(reason)
  }

  async run(job: BatchJob): Promise<void> {
    let stored: Stored
    try {
      stored = fromData(job.data)
    } catch (error) {
      throw new UnrecoverableError(messageOf(error))
    }
    if (this.stopping) throw new RetryLater(0)
    // Most batches go whole and at the first attempt, and need no account of their parts.
    let progress = stored.progress && resume(stored, this.#policy)
    const part = progress?.parts[0]
    // Its result is on record, and its worker died before it could say so.
    if (progress && !part) return
    const outcome = await this.#attempt(job, stored, part, progress?.attempt ?? 1)
    const { threw, itemErrors } = outcome
    if (!threw && !itemErrors.size && !stored.reply && !progress) return

    progress ??= resume(stored, this.#policy)
    const delay = this.#record(job, stored, progress, outcome)
    const { parts, errors } = progress
    if (stored.reply || parts.length || errors.length)
      await this.#store.save(job, toData({ ...stored, progress: toSaved(progress) }))
    if (parts.length) throw new RetryLater(delay)
    const last = errors.at(-1)
    if (last) throw new UnrecoverableError(`${errors.length} of ${stored.items.length} failed: ${last[1]}`)
  }

  async #attempt(
    job: BatchJob,
    stored: Stored,
    part: number[] | undefined,
    number: number,
  ): Promise<AttemptResult> {
    const items = part ? part.map(at => stored.items[at]) : stored.items
    const { handler, awaitsAbortedHandler } = this.#setup
    const { key, reason = 'end', bytes = 0 } = stored
    const run = async (given: unknown[], context: BatchContext): Promise<unknown> => {
      const result = await handler(given, context, stored)
      if (stored.reply) checkStorable("The handler's result", result)
      return result
    }
    const attempt = new Attempt<unknown>(
      this.#policy.timeout,
      { awaitsAbortedHandler },
      { of: () => idOf(job, part ?? [...items.keys()]) },
    )
    // Listed first, since the handler is called at once.
    const running: Running = { attempt, items, enqueuedAt: job.timestamp }
    const unlist = this.#running.add(running)
    running.ended = attempt.run(run, items, { index: indexOf(job), key, reason, bytes }, number)
    const result = await running.ended.finally(unlist)
    if (this.#policy.onDelivered && !result.threw)
      await this.#reportDelivered(items.filter((_, at) => !result.itemErrors.has(at)))
    return result
  }

  /** A throw stops the worker, and the items still go on record as delivered. */
  async #reportDelivered(items: unknown[]): Promise<void> {
    try {
      if (items.length) await this.#policy.onDelivered?.(items)
    } catch (error) {
      this.#stop(error)
    }
  }

  /** Returns the wait before the next attempt. What is no fault of the batch puts it back as it was. */
  #record(job: BatchJob, stored: Stored, progress: Progress, outcome: AttemptResult): number {
    const { value, threw } = outcome
    if (threw && this.#setup.isFatal?.(value)) this.#stop(value)
    else if (!(threw && this.#aborted)) {
      try {
        // Otherwise a worker that is started in a long outage would stop at its first attempt.
        if (progress.outage) progress.outage.since = Math.max(progress.outage.since, this.#startedAt)
        const { delay, outage, giveUp } = record(stored, progress, outcome, this.#policy)
        if (giveUp) this.#stop(new OutageError(indexOf(job), giveUp.cause))
        else if (outage) this.#setup.onOutage?.(indexOf(job), outage.cause)
        return delay
      } catch (error) {
        this.#stop(error)
      }
    }
    throw new RetryLater(0)
  }
}
