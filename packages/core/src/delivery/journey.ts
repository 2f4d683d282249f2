import type { Batch, BatchInfo } from '../batching/batch.js'
import { countItems } from '../batching/bundles.js'
import type { Rules } from '../batching/limits.js'
import { after, type Wait } from '../support/timing.js'
import { Attempt, type AttemptResult } from './attempt.js'
import type { Observation } from './auto/observer.js'
import { type Admission, type Gate, UNTIL_WOKEN } from './gate.js'
import type { Failure, Handler } from './handler.js'
import type { Hooks } from './hooks.js'
import type { Lifecycle } from './lifecycle.js'
import type { Outcomes } from './outcomes.js'
import type { Policy, RetryPolicy } from './policy.js'
import { type Reentry, Turn } from './reentry.js'
import { cutToSize, type Remainder, retryOrBisect } from './retry.js'
import type { Tuning } from './tuning.js'

/** What all the journeys of one dispatcher share. */
export interface Route<T> {
  handler: Handler<T>
  rules: Rules<T>
  policy: Policy<T>
  tuning: Tuning<T>
  hooks: Hooks<T>
  gate: Gate<T>
  outcomes: Outcomes<T>
  lifecycle: Lifecycle<T>
  reentry: Reentry
  /** Ends a batch's filling, just before its first attempt. */
  take(batch: Batch<T>): void
}

/** What a journey needs to know about the slots. */
export interface Slot<T> {
  /** Whether the concurrency has been lowered, and leaves no room for an attempt of this one yet. */
  isCrowdedOut(journey: Journey<T>): boolean
  /** Whether a later batch might have to wait for a slot that is held now. */
  mayBlockOthers(): boolean
  afterAttempt(): void
  stepAside(journey: Journey<T>): void
}

type Passed = Exclude<Admission, { state: 'held' }>

/** One batch, from its slot to the outcome of each item: the gate, an attempt, and again for what has failed. */
export class Journey<T> {
  readonly batch: Batch<T>
  state: 'between' | 'at the gate' | 'attempting' | 'backing off' = 'between'

  readonly #route: Route<T>
  readonly #slot: Slot<T>
  readonly #remainder: Remainder<T> = { parts: [], attempt: 1 }
  #failures: Failure<T>[] = []
  #hasBeenSent = false
  #wake: (() => void) | undefined
  #attempt: Attempt<T> | undefined

  constructor(batch: Batch<T>, route: Route<T>, slot: Slot<T>) {
    this.batch = batch
    this.#route = route
    this.#slot = slot
  }

  /** How many of its items count as pending. */
  get unsettled(): number {
    return this.#remainder.parts.reduce((sum, part) => sum + this.#count(part), this.#failures.length)
  }

  /** Never rejects. The items that a stop leaves waiting for an attempt are in the batch afterwards. */
  async run(): Promise<void> {
    const { gate, policy, tuning, lifecycle } = this.#route
    const remainder = this.#remainder
    // The first part is the batch's own array, which a due batch goes on filling while it waits at the gate.
    remainder.parts = [this.batch.items]

    for (let items = this.#nextPart(); items; items = this.#nextPart()) {
      const admission = this.#slot.isCrowdedOut(this) ? UNTIL_WOKEN : gate.ask(items)
      if (admission.state === 'held') {
        if (admission.claim) tuning.observer?.heldBack(this.batch.index, admission.claim)
        await this.#sleep('at the gate', admission.wait)
        continue
      }
      const observation = this.#observe(items)
      const info = this.#begin(items)
      const began = policy.onAttempt ? performance.now() : 0
      const turn = this.#newTurn(this.#mustFollowHandler())
      const result = await turn.run(() => this.#send(items, info, admission))
      turn.end()
      this.#end(admission)
      this.#record(items, info, result, began)
      const provoked = observation && tuning.observer?.end(observation, result)

      if (!result.threw && !result.marked.size) {
        remainder.parts.shift()
        remainder.attempt = 1
        remainder.excused = 0
        continue
      }
      this.#openBundles()
      const verdict = retryOrBisect(
        remainder,
        result,
        this.#retryPolicy(admission),
        lifecycle.isAborted ? undefined : provoked,
      )
      if (verdict.failures.length) this.#failures = this.#failures.concat(verdict.failures)
      if (verdict.pause) gate.shutFor(verdict.pause)
      if (verdict.backoff && lifecycle.state === 'running')
        await this.#sleep('backing off', after(verdict.backoff))
    }

    if (this.batch.state === 'taken' && remainder.parts.length) this.batch.items = remainder.parts.flat()
    if (this.#failures.length || this.#route.hooks.onSettled) await this.#settle()
  }

  /** Ends its wait, if it waits. */
  wake(): void {
    this.#wake?.()
  }

  /** Has it ask the gate again, if it waits there. */
  recheck(): void {
    if (this.state === 'at the gate') this.wake()
  }

  /** Aborts its attempt, if one is running. */
  abort(reason: unknown): void {
    this.#attempt?.abort(reason)
  }

  #nextPart(): T[] | undefined {
    const { lifecycle, tuning } = this.#route
    const items = this.#remainder.parts[0]
    if (!items || lifecycle.state !== 'running') return undefined
    if (items.length && this.#count(items) <= tuning.mostToSend) return items
    // While it waited, every item may have been withdrawn, or the size lowered.
    this.#take()
    this.#openBundles()
    cutToSize(this.#remainder, tuning.mostToSend)
    return this.#remainder.parts[0]
  }

  #count(items: readonly T[]): number {
    return countItems(items, this.#route.rules.bundles)
  }

  /** From here on, each item of the first part has a fate of its own. */
  #openBundles(): void {
    const { bundles } = this.#route.rules
    const { parts } = this.#remainder
    if (bundles && parts[0]) parts[0] = parts[0].flatMap(bundles.open)
  }

  #take(): void {
    if (this.batch.state === 'taken') return
    if (this.batch.size) this.#route.outcomes.batches++
    this.#route.take(this.batch)
  }

  #sleep(state: 'at the gate' | 'backing off', wait: Wait): Promise<void> {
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
    return this.#route.tuning.observer?.begin({
      items: this.#count(items),
      index: this.batch.index,
      isFirst: !this.#hasBeenSent,
      excused: this.#remainder.excused ?? 0,
    })
  }

  /** Counts an attempt that is about to start, and returns what its handler is told about the batch. */
  #begin(items: T[]): BatchInfo {
    const { rules, outcomes, lifecycle } = this.#route
    const { batch } = this
    this.state = 'attempting'
    this.#hasBeenSent = true
    const isWhole = batch.state !== 'taken'
    this.#take()
    if (this.#remainder.attempt > 1) outcomes.retries++
    if (isWhole || !batch.bytes) return batch
    const bytes = items.reduce(
      (sum, item) => sum + (lifecycle.guard(rules.sizeOf, item) ?? 0),
      rules.overhead,
    )
    return { ...batch, bytes }
  }

  #newTurn(isFollowed: boolean): Turn {
    return new Turn(this.#route.reentry, isFollowed, () => this.#slot.stepAside(this))
  }

  #mustFollowHandler(): boolean {
    const { reentry, hooks, policy } = this.#route
    if (reentry.isRecursive || reentry.followedCallers) return true
    // The first batch shows whether a handler is of the kind that calls back.
    if (!hooks.mayRecurse) return this.batch.index === 0 && !hooks.patient
    return this.#slot.mayBlockOthers() || (policy.maxPending ?? Infinity) < Infinity
  }

  #send(items: T[], info: BatchInfo, admission: Passed): Promise<AttemptResult> | AttemptResult {
    if (admission.state === 'refused') return { threw: true, value: admission.error, marked: new Map() }
    const { handler, policy, hooks } = this.#route
    const attempt = new Attempt<T>({
      timeout: policy.timeout,
      patient: hooks.patient,
      bundles: hooks.bundles,
    })
    const ended = attempt.run(handler, hooks.unwrap?.(items) ?? items, info, this.#remainder.attempt)
    admission.onStart()
    // Only now, so that a handler which aborts the work and returns has delivered.
    this.#attempt = attempt
    if (policy.signal?.aborted) this.abort(policy.signal.reason)
    return ended
  }

  #end(admission: Passed): void {
    this.state = 'between'
    this.#attempt = undefined
    if (admission.state === 'admitted') admission.onEnd()
    this.#slot.afterAttempt()
  }

  #record(items: T[], info: BatchInfo, { threw, value, marked }: AttemptResult, began: number): void {
    const { policy, hooks, outcomes, lifecycle } = this.#route
    if (!threw) {
      outcomes.delivered += this.#count(items) - marked.size
      hooks.onResult?.(items, value, marked)
    }
    if (!policy.onAttempt) return
    const { index, key, bytes, reason } = info
    const { attempt } = this.#remainder
    const duration = performance.now() - began
    const error = threw ? value : marked.values().next().value
    lifecycle.guard(policy.onAttempt, {
      index,
      key,
      bytes,
      reason,
      attempt,
      items: items.slice(),
      duration,
      error,
    })
  }

  /** After an abort, and where the user's own test throws, an item has failed for good. */
  #retryPolicy(admission: Passed): RetryPolicy {
    const { policy, lifecycle } = this.#route
    const ask = (test: (error: unknown) => boolean, error: unknown): boolean =>
      !lifecycle.isAborted && !!lifecycle.guard(test, error)
    return {
      ...policy.retry,
      when: error => admission.state !== 'refused' && ask(policy.retry.when, error),
      bisect: error => ask(policy.retry.bisect, error),
    }
  }

  async #settle(): Promise<void> {
    const { outcomes, hooks, lifecycle } = this.#route
    const failures = this.#failures
    this.#failures = []
    if (failures.length) {
      const turn = this.#newTurn(true)
      await turn.run(() => outcomes.report(failures))
      turn.end()
    }
    try {
      if (hooks.onSettled) await hooks.onSettled(this.batch, failures)
    } catch (error) {
      lifecycle.stop(error)
    }
  }
}
