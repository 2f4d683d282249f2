import type { Trouble } from '../auto/meter.js'
import type { Observation } from '../auto/observer.js'
import { type Batch, countItems, type Entry, type Ticket } from '../batching/batch.js'
import type { CheckedLimits } from '../batching/limits.js'
import type { AttemptEvent, BatchInfo, Handler } from '../handler.js'
import { after, type Wait, warnOnce } from '../support/host.js'
import { Attempt, type AttemptResult, PartIds } from './attempt.js'
import {
  cutToSize,
  failuresOf,
  pendingPositions,
  type RetryState,
  retryOrBisect,
  type Verdict,
} from './retry.js'
import { CallbackRun, type SelfCalls } from './self-calls.js'
import type { DispatcherSetup, FixedSettings, LiveSettings, RetryPolicy } from './settings.js'
import { type FailedEntry, type Lifecycle, listItems, type Outcomes } from './stopping.js'
import { type Admission, type Throttle, UNTIL_WOKEN } from './throttle.js'

/** What all the runs of one dispatcher share. */
export interface RunContext<T> {
  handler: Handler<T>
  setup: DispatcherSetup<T>
  limits: CheckedLimits<T>
  settings: FixedSettings<T>
  live: LiveSettings<T>
  throttle: Throttle<T>
  outcomes: Outcomes<T>
  lifecycle: Lifecycle<T>
  selfCalls: SelfCalls
  /** When the timeout of `close` ends, by `performance.now()`. */
  closesAt(): number
  /** Ends a batch's filling. */
  take(batch: Batch<T>): void
}

/** What a run needs of the scheduler. */
export interface Slots<T> {
  /** Whether the concurrency has been lowered, and leaves no room for an attempt of this run yet. */
  isOverConcurrency(run: BatchRun<T>): boolean
  /** Whether later items might have to wait for a run that is under way now. */
  mayBlockOthers(): boolean
  afterAttempt(): void
  releaseSlot(run: BatchRun<T>): void
}

/** Fewer than this may well all be bad. */
const FEW_ITEMS = 5

type Passed = Exclude<Admission, { state: 'held' }>

/** One batch, from its slot to the outcome of each item: the throttle, an attempt, and again for what has failed. */
export class BatchRun<T> {
  readonly batch: Batch<T>
  state: 'between' | 'throttled' | 'attempting' | 'backing off' | 'over' = 'between'
  hasSlot = false

  readonly #context: RunContext<T>
  readonly #slots: Slots<T>
  /** At first the batch's own array, which a due batch goes on filling while it is throttled. */
  #items: T[]
  #tickets: (Ticket | undefined)[] | undefined
  /** Most batches go whole and at the first attempt, and never need this. */
  #retry: RetryState | undefined
  /** The positions that are delivered, once items have fates of their own. */
  #delivered: Set<number> | undefined
  readonly #ids = new PartIds()
  readonly #failures: FailedEntry<T>[] = []
  /** How many of its items are counted as delivered or failed. */
  #counted = 0
  #hasBeenSent = false
  #isBisected = false
  #wake: (() => void) | undefined
  #backoffEndsAt = 0
  #hasCutBackoff = false
  #attempt: Attempt<T> | undefined

  constructor(batch: Batch<T>, context: RunContext<T>, slots: Slots<T>) {
    this.batch = batch
    this.#items = batch.items
    this.#context = context
    this.#slots = slots
  }

  get pending(): number {
    return this.batch.count - this.#counted
  }

  /** The items that have no outcome yet. */
  get pendingEntries(): Entry<T>[] {
    if (this.batch.state !== 'taken' || this.state === 'over') return this.batch.entries
    if (!this.pending) return []
    const positions = [...this.#items.keys()].filter(position => !this.#delivered?.has(position))
    return positions.map(position => this.#entry(position))
  }

  /** Never rejects. The items that a stop leaves waiting for an attempt are in the batch afterwards. */
  async run(): Promise<void> {
    const { throttle, settings, live, selfCalls, lifecycle, outcomes, setup } = this.#context
    for (let items = this.#nextPart(); items; items = this.#nextPart()) {
      const admission = this.#slots.isOverConcurrency(this) ? UNTIL_WOKEN : throttle.ask(items)
      if (admission.state === 'held') {
        if (admission.claim) live.observer?.heldBack(this.batch.index, admission.claim)
        await this.#sleep('throttled', admission.wait)
        continue
      }

      const observation = live.observer && this.#observe(items)
      const info = this.#begin(items)
      const startedAt = settings.onAttempt ? performance.now() : 0
      const handler = this.#callbackRun(selfCalls.mustTrackHandler(this.batch.index, this.#slots))
      const result = await handler.run(() => this.#send(items, info, admission))
      handler.end()
      this.#end(admission)
      const delivered = result.threw ? undefined : this.#deliver(result)
      if (settings.onAttempt) this.#tellOnAttempt(items, info, result, startedAt)
      const provoked = observation && live.observer?.end(observation, result)

      const verdict = this.#retry || result.threw ? this.#judge(result, admission, provoked) : undefined
      if (delivered?.length) await this.#report(() => outcomes.reportDelivered(delivered))
      if (!verdict || this.#hasTooManyFailures) break
      const { backoff, giveUp } = verdict
      if (backoff && lifecycle.state === 'running') await this.#backOff(backoff, !giveUp)
      if (giveUp) lifecycle.stop(giveUp.cause)
    }

    if (this.#retry) this.#putBack(pendingPositions(this.#retry))
    this.state = 'over'
    if (this.#failures.length) await this.#reportFailures()
    try {
      if (setup.afterBatch) await setup.afterBatch(this.batch, this.#failures)
    } catch (error) {
      lifecycle.stop(error)
    }
  }

  /** Ends its wait, if it waits. */
  wake(): void {
    this.#wake?.()
  }

  /** `close` has been given a timeout. A backoff that would outlast it ends now. */
  heedTimeout(): void {
    if (this.state === 'backing off' && this.#cutsBackoff()) this.wake()
  }

  /** Aborts its attempt, if one is running. */
  abort(reason: unknown): void {
    this.#attempt?.abort(reason)
  }

  /** The items of the next attempt. */
  #nextPart(): T[] | undefined {
    const { lifecycle, limits, live } = this.#context
    if (lifecycle.state !== 'running') return undefined
    this.batch.dropWithdrawn(limits.sizeOf)
    // While it waited, every item may have been withdrawn, or the size lowered.
    if (!this.#retry && this.batch.size && this.batch.count <= live.mostToSend) return this.#items
    const retry = this.#split()
    cutToSize(retry, live.mostToSend)
    return retry.parts[0] && this.#itemsAt(retry.parts[0])
  }

  #itemsAt(positions: readonly number[]): T[] {
    return positions.map(position => this.#items[position] as T)
  }

  /** From here on, each item has a fate of its own, and is known by its position. */
  #split(): RetryState {
    if (this.#retry) return this.#retry
    const { bundles } = this.#context.limits
    this.#take()
    if (bundles) this.#items = this.#items.flatMap(bundles.open)
    this.#retry = { parts: [[...this.#items.keys()]], attempt: 1 }
    return this.#retry
  }

  #entry(position: number): Entry<T> {
    return { item: this.#items[position] as T, ticket: this.#tickets?.[position] }
  }

  #take(): void {
    if (this.batch.state === 'taken') return
    if (this.batch.size) this.#context.outcomes.batches++
    this.#tickets = this.batch.tickets
    this.#context.take(this.batch)
  }

  #putBack(positions: number[]): void {
    this.batch.items = this.#itemsAt(positions)
    this.batch.tickets = positions.map(position => this.#tickets?.[position])
  }

  /** One that begins too late for the timeout of `close` takes half of the time that is left. */
  #backOff(ms: number, willRetry: boolean): Promise<void> {
    const now = performance.now()
    this.#backoffEndsAt = willRetry ? now + ms : 0
    return this.#sleep('backing off', after(this.#cutsBackoff() ? (this.#context.closesAt() - now) / 2 : ms))
  }

  /** Just once for a batch, since a sink that is down should not be hammered. */
  #cutsBackoff(): boolean {
    if (this.#hasCutBackoff || this.#backoffEndsAt < this.#context.closesAt()) return false
    this.#hasCutBackoff = true
    return true
  }

  #sleep(state: 'throttled' | 'backing off', wait: Wait): Promise<void> {
    this.state = state
    return new Promise(resolve => {
      this.#wake = () => {
        this.state = 'between'
        this.#wake = undefined
        cancel()
        resolve()
      }
      const cancel = wait(this.#wake)
    })
  }

  #observe(items: T[]): Observation | undefined {
    return this.#context.live.observer?.begin(items, {
      items: countItems(items, this.#context.limits.bundles),
      index: this.batch.index,
      isFirst: !this.#hasBeenSent,
      freeRetries: this.#retry?.freeRetries ?? 0,
    })
  }

  get #attemptNumber(): number {
    return this.#retry?.attempt ?? 1
  }

  /** Counts an attempt that is about to start, and returns what its handler is told about the batch. */
  #begin(items: T[]): BatchInfo {
    const { limits, outcomes, lifecycle } = this.#context
    this.state = 'attempting'
    this.#hasBeenSent = true
    this.#take()
    if (this.#attemptNumber > 1) outcomes.retries++
    if (!this.#retry || !this.batch.bytes) return this.batch
    const addBytes = (sum: number, item: T): number => sum + (lifecycle.guard(limits.sizeOf, item) ?? 0)
    return { ...this.batch, bytes: items.reduce(addBytes, limits.overhead) }
  }

  #callbackRun(isTracked: boolean): CallbackRun {
    return new CallbackRun(this.#context.selfCalls, isTracked, () => this.#slots.releaseSlot(this))
  }

  #send(items: T[], info: BatchInfo, admission: Passed): Promise<AttemptResult> | AttemptResult {
    if (admission.state === 'refused') return { threw: true, value: admission.error, itemErrors: new Map() }
    const { handler, settings, setup } = this.#context
    const part = items.length < this.#items.length ? this.#retry?.parts[0] : undefined
    const attempt = new Attempt<T>(settings.timeout, setup, this.#ids, part)
    const ended = attempt.run(handler, items, info, this.#attemptNumber)
    admission.onStart()
    // Only now, so that a handler which aborts the work and returns has delivered.
    this.#attempt = attempt
    if (settings.signal?.aborted) this.abort(settings.signal.reason)
    return ended
  }

  #end(admission: Passed): void {
    this.state = 'between'
    this.#attempt = undefined
    if (admission.state === 'admitted') admission.onEnd()
    this.#slots.afterAttempt()
  }

  /** The handler has returned, so all but the items that it gave to `fail` are delivered. Lists those for `onDelivered`. */
  #deliver({ value, itemErrors }: AttemptResult): T[] | undefined {
    const { outcomes, limits, settings, setup } = this.#context
    const part = (itemErrors.size ? this.#split() : this.#retry)?.parts[0]
    const taken = part?.filter((_, at) => !itemErrors.has(at))
    const count = taken?.length ?? this.batch.count
    outcomes.delivered += count
    this.#counted += count
    if (taken) {
      this.#delivered ??= new Set()
      for (const position of taken) this.#delivered.add(position)
    }
    if (this.#tickets)
      resolveTickets(this.#tickets, part, (part ?? this.#items).length, itemErrors, setup.resultsOf && value)
    if (!settings.onDelivered) return undefined
    const entries = (taken ?? [...this.#items.keys()]).map(position => this.#entry(position))
    return listItems(entries, limits.bundles)
  }

  #tellOnAttempt(items: T[], info: BatchInfo, result: AttemptResult, startedAt: number): void {
    const { settings, limits, lifecycle } = this.#context
    const { index, key, bytes, reason } = info
    const duration = performance.now() - startedAt
    const error = result.threw ? result.value : result.itemErrors.values().next().value
    const event = {
      index,
      key,
      bytes,
      reason,
      attempt: this.#attemptNumber,
      items: items.slice(),
      duration,
      error,
    }
    const singles =
      result.threw || result.itemErrors.size
        ? items.flatMap(item => limits.bundles?.open(item) ?? [item])
        : []
    const failures = failuresOf([...singles.keys()], result).map(({ position, error }) => ({
      item: singles[position],
      error,
    }))
    // Not enumerable, so that a program which logs or compares whole events sees the fields that it has always seen.
    Object.defineProperties(event, {
      failures: { value: failures },
      waited: { value: startedAt - this.batch.since },
    })
    if (settings.onAttempt) lifecycle.guard(settings.onAttempt, event as typeof event & AttemptEvent<T>)
  }

  /** Decides what becomes of the items that an attempt has not delivered. */
  #judge(result: AttemptResult, admission: Passed, provoked: Trouble | undefined): Verdict {
    const { lifecycle, live, throttle, setup } = this.#context
    const retry = this.#split()
    const circumstances = { now: performance.now(), provoked: lifecycle.isAborted ? undefined : provoked }
    const verdict = retryOrBisect(retry, result, this.#retryPolicy(admission), circumstances)
    for (const { position, error } of verdict.failures)
      this.#failures.push({ ...this.#entry(position), error })
    this.#isBisected ||= verdict.isBisected
    if (provoked && live.observer)
      cutToSize(retry, live.observer.mostToResend(provoked, retry.freeRetries ?? 0))
    if (verdict.pause) throttle.holdFor(verdict.pause)
    if (verdict.outage)
      setup.onOutage?.(this.batch, this.#itemsAt(pendingPositions(retry)), verdict.outage.cause)
    return verdict
  }

  /** After an abort, and where the user's own test throws, an item has failed for good. So has one that no rate admits. */
  #retryPolicy(admission: Passed): RetryPolicy {
    const { settings, setup, lifecycle } = this.#context
    const { when, bisect, waitOut } = settings.retry
    const passes = (test: (error: unknown) => boolean, error: unknown): boolean =>
      !lifecycle.isAborted && !!lifecycle.guard(test, error)
    const wasSent = admission.state !== 'refused'
    return {
      ...settings.retry,
      when: error => wasSent && passes(when, error),
      bisect: error => passes(bisect, error),
      waitOut: waitOut && { ...waitOut, isOutage: error => wasSent && passes(waitOut.isOutage, error) },
      freeRetryAfterProgress: setup.freeRetryAfterProgress,
    }
  }

  /** The work is about to stop, so there is no point in bisecting on. */
  get #hasTooManyFailures(): boolean {
    const { outcomes, settings, setup } = this.#context
    const { length } = this.#failures
    return (
      this.#isBisected && length > 0 && outcomes.failed + length > (setup.maxFailures ?? settings.maxFailures)
    )
  }

  #warnOfLikelyOutage(): void {
    const { settings, setup } = this.#context
    const failures = this.#failures
    if (
      !this.#isBisected ||
      settings.retry.waitOut ||
      failures.length < Math.max(this.batch.count, FEW_ITEMS)
    )
      return
    if (failures.some(({ error }) => Object(error).retryable === false)) return
    const { warn = warnOnce } = setup
    warn(
      'batch bisected a batch, and every item failed. If the sink was down, the waitOut option would have kept them',
    )
  }

  #reportFailures(): Promise<void> {
    this.#warnOfLikelyOutage()
    this.#counted += this.#failures.length
    return this.#report(() => this.#context.outcomes.report(this.#failures))
  }

  /** `onDelivered` and `onFailure` hold the slot, so they are tracked in case they await this batcher. */
  async #report(tell: () => Promise<void>): Promise<void> {
    const callback = this.#callbackRun(true)
    await callback.run(tell)
    callback.end()
  }
}

/** `positions` are those of the attempt's items, unless it had the whole batch. */
function resolveTickets(
  tickets: readonly (Ticket | undefined)[],
  positions: readonly number[] | undefined,
  length: number,
  failed: AttemptResult['itemErrors'],
  results: unknown,
): void {
  for (let at = 0; at < length; at++) {
    if (failed.size && failed.has(at)) continue
    tickets[positions ? (positions[at] as number) : at]?.resolve((results as unknown[] | undefined)?.[at])
  }
}
