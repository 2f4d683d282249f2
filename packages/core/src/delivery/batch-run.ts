import type { Observation } from '../auto/observer.js'
import { type Batch, type BatchInfo, countItems } from '../batching/batch.js'
import type { CheckedLimits } from '../batching/limits.js'
import type { Failure, Handler } from '../handler.js'
import { after, type Wait } from '../support/host.js'
import { Attempt, type AttemptResult } from './attempt.js'
import type { Hooks } from './hooks.js'
import { cutToSize, type RetryState, retryOrBisect } from './retry.js'
import { CallbackRun, type SelfCalls } from './self-calls.js'
import type { FixedSettings, LiveSettings, RetryPolicy } from './settings.js'
import type { Lifecycle, Outcomes } from './stopping.js'
import { type Admission, type Throttle, UNTIL_WOKEN } from './throttle.js'

/** What all the runs of one dispatcher share. */
export interface RunContext<T> {
  handler: Handler<T>
  limits: CheckedLimits<T>
  policy: FixedSettings<T>
  tuning: LiveSettings<T>
  hooks: Hooks<T>
  throttle: Throttle<T>
  outcomes: Outcomes<T>
  lifecycle: Lifecycle<T>
  selfCalls: SelfCalls
  /** Ends a batch's filling, just before its first attempt. */
  take(batch: Batch<T>): void
}

/** What a run needs to know about the slots. */
export interface Slot<T> {
  /** Whether the concurrency has been lowered, and leaves no room for an attempt of this one yet. */
  isCrowdedOut(run: BatchRun<T>): boolean
  /** Whether a later batch might have to wait for a slot that is held now. */
  mayBlockOthers(): boolean
  afterAttempt(): void
  releaseSlot(run: BatchRun<T>): void
}

type Passed = Exclude<Admission, { state: 'held' }>

/** One batch, from its slot to the outcome of each item: the throttle, an attempt, and again for what has failed. */
export class BatchRun<T> {
  readonly batch: Batch<T>
  state: 'between' | 'at the throttle' | 'attempting' | 'backing off' = 'between'

  readonly #context: RunContext<T>
  readonly #slot: Slot<T>
  readonly #state: RetryState<T> = { parts: [], attempt: 1 }
  #failures: Failure<T>[] = []
  #hasBeenSent = false
  #wake: (() => void) | undefined
  #attempt: Attempt<T> | undefined

  constructor(batch: Batch<T>, context: RunContext<T>, slot: Slot<T>) {
    this.batch = batch
    this.#context = context
    this.#slot = slot
  }

  /** How many of its items count as pending. */
  get unsettled(): number {
    return this.#state.parts.reduce((sum, part) => sum + this.#count(part), this.#failures.length)
  }

  /** Never rejects. The items that a stop leaves waiting for an attempt are in the batch afterwards. */
  async run(): Promise<void> {
    const { throttle, policy, tuning, lifecycle } = this.#context
    const state = this.#state
    // The first part is the batch's own array, which a due batch goes on filling while it waits at the throttle.
    state.parts = [this.batch.items]

    for (let items = this.#nextPart(); items; items = this.#nextPart()) {
      const admission = this.#slot.isCrowdedOut(this) ? UNTIL_WOKEN : throttle.ask(items)
      if (admission.state === 'held') {
        if (admission.claim) tuning.observer?.heldBack(this.batch.index, admission.claim)
        await this.#sleep('at the throttle', admission.wait)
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

      if (!result.threw && !result.itemErrors.size) {
        state.parts.shift()
        state.attempt = 1
        state.freeRetries = 0
        continue
      }
      this.#openBundles()
      const verdict = retryOrBisect(
        state,
        result,
        this.#retryPolicy(admission),
        lifecycle.isAborted ? undefined : provoked,
      )
      if (verdict.failures.length) this.#failures = this.#failures.concat(verdict.failures)
      if (verdict.pause) throttle.holdFor(verdict.pause)
      if (verdict.backoff && lifecycle.state === 'running')
        await this.#sleep('backing off', after(verdict.backoff))
    }

    if (this.batch.state === 'taken' && state.parts.length) this.batch.items = state.parts.flat()
    if (this.#failures.length || this.#context.hooks.onSettled) await this.#settle()
  }

  /** Ends its wait, if it waits. */
  wake(): void {
    this.#wake?.()
  }

  /** Has it ask the throttle again, if it waits there. */
  recheck(): void {
    if (this.state === 'at the throttle') this.wake()
  }

  /** Aborts its attempt, if one is running. */
  abort(reason: unknown): void {
    this.#attempt?.abort(reason)
  }

  #nextPart(): T[] | undefined {
    const { lifecycle, tuning } = this.#context
    const items = this.#state.parts[0]
    if (!items || lifecycle.state !== 'running') return undefined
    if (items.length && this.#count(items) <= tuning.mostToSend) return items
    // While it waited, every item may have been withdrawn, or the size lowered.
    this.#take()
    this.#openBundles()
    cutToSize(this.#state, tuning.mostToSend)
    return this.#state.parts[0]
  }

  #count(items: readonly T[]): number {
    return countItems(items, this.#context.limits.bundles)
  }

  /** From here on, each item of the first part has a fate of its own. */
  #openBundles(): void {
    const { bundles } = this.#context.limits
    const { parts } = this.#state
    if (bundles && parts[0]) parts[0] = parts[0].flatMap(bundles.open)
  }

  #take(): void {
    if (this.batch.state === 'taken') return
    if (this.batch.size) this.#context.outcomes.batches++
    this.#context.take(this.batch)
  }

  #sleep(state: 'at the throttle' | 'backing off', wait: Wait): Promise<void> {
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
    return this.#context.tuning.observer?.begin({
      items: this.#count(items),
      index: this.batch.index,
      isFirst: !this.#hasBeenSent,
      freeRetries: this.#state.freeRetries ?? 0,
    })
  }

  /** Counts an attempt that is about to start, and returns what its handler is told about the batch. */
  #begin(items: T[]): BatchInfo {
    const { limits, outcomes, lifecycle } = this.#context
    const { batch } = this
    this.state = 'attempting'
    this.#hasBeenSent = true
    const isWhole = batch.state !== 'taken'
    this.#take()
    if (this.#state.attempt > 1) outcomes.retries++
    if (isWhole || !batch.bytes) return batch
    const bytes = items.reduce(
      (sum, item) => sum + (lifecycle.guard(limits.sizeOf, item) ?? 0),
      limits.overhead,
    )
    return { ...batch, bytes }
  }

  #newTurn(isFollowed: boolean): CallbackRun {
    return new CallbackRun(this.#context.selfCalls, isFollowed, () => this.#slot.releaseSlot(this))
  }

  #mustFollowHandler(): boolean {
    const { selfCalls, hooks, policy } = this.#context
    if (selfCalls.isRecursive || selfCalls.followedCallers) return true
    // The first batch shows whether a handler is of the kind that calls back.
    if (!hooks.mayRecurse) return this.batch.index === 0 && !hooks.awaitsAbortedHandler
    return this.#slot.mayBlockOthers() || (policy.maxPending ?? Infinity) < Infinity
  }

  #send(items: T[], info: BatchInfo, admission: Passed): Promise<AttemptResult> | AttemptResult {
    if (admission.state === 'refused') return { threw: true, value: admission.error, itemErrors: new Map() }
    const { handler, policy, hooks } = this.#context
    const attempt = new Attempt<T>({
      timeout: policy.timeout,
      awaitsAbortedHandler: hooks.awaitsAbortedHandler,
      bundles: hooks.bundles,
    })
    const ended = attempt.run(handler, hooks.unwrap?.(items) ?? items, info, this.#state.attempt)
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

  #record(items: T[], info: BatchInfo, { threw, value, itemErrors }: AttemptResult, began: number): void {
    const { policy, hooks, outcomes, lifecycle } = this.#context
    if (!threw) {
      outcomes.delivered += this.#count(items) - itemErrors.size
      hooks.onResult?.(items, value, itemErrors)
    }
    if (!policy.onAttempt) return
    const { index, key, bytes, reason } = info
    const { attempt } = this.#state
    const duration = performance.now() - began
    const error = threw ? value : itemErrors.values().next().value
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
    const { policy, lifecycle } = this.#context
    const ask = (test: (error: unknown) => boolean, error: unknown): boolean =>
      !lifecycle.isAborted && !!lifecycle.guard(test, error)
    return {
      ...policy.retry,
      when: error => admission.state !== 'refused' && ask(policy.retry.when, error),
      bisect: error => ask(policy.retry.bisect, error),
    }
  }

  async #settle(): Promise<void> {
    const { outcomes, hooks, lifecycle } = this.#context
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
