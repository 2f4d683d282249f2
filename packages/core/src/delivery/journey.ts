import type { Batch, BatchInfo } from '../batching/batch.js'
import type { Rules } from '../batching/limits.js'
import { after, type Wait } from '../support/timing.js'
import { Attempt, type AttemptResult } from './attempt.js'
import { type Admission, type Gate, TooCostly } from './gate.js'
import type { Failure, Handler } from './handler.js'
import type { Hooks } from './hooks.js'
import type { Lifecycle } from './lifecycle.js'
import type { Outcomes } from './outcomes.js'
import type { Policy, RetryPolicy } from './policy.js'
import { type Remainder, retryOrBisect } from './retry.js'

/** What all the journeys of one dispatcher share. */
export interface Route<T> {
  handler: Handler<T>
  rules: Rules<T>
  policy: Policy<T>
  hooks: Hooks<T>
  gate: Gate<T>
  outcomes: Outcomes<T>
  lifecycle: Lifecycle<T>
  /** Ends a batch's filling, just before its first attempt. */
  take(batch: Batch<T>): void
}

type Passed = Exclude<Admission, { state: 'held' }>

/** One batch, from its slot to the outcome of each item: the gate, an attempt, and again for what has failed. */
export class Journey<T> {
  readonly #batch: Batch<T>
  readonly #route: Route<T>
  #wake: (() => void) | undefined
  #attempt: Attempt | undefined

  constructor(batch: Batch<T>, route: Route<T>) {
    this.#batch = batch
    this.#route = route
  }

  /** Never rejects. The items that a stop leaves waiting for an attempt are in the batch afterwards. */
  async run(): Promise<void> {
    const { gate, outcomes, lifecycle, hooks } = this.#route
    // The first part is the batch's own array, which a due batch goes on filling while it waits at the gate.
    const remainder: Remainder<T> = { parts: [this.#batch.items], attempt: 1 }
    let failures: Failure<T>[] = []

    while (remainder.parts[0] && lifecycle.state === 'running') {
      const items = remainder.parts[0]
      // Every item may have been withdrawn meanwhile.
      if (!items.length) {
        this.#route.take(this.#batch)
        break
      }
      const admission = gate.ask(items)
      if (admission.state === 'held') {
        await this.#sleep(admission.wait)
        continue
      }
      const info = this.#begin(items, remainder.attempt)
      const began = this.#route.policy.onAttempt ? performance.now() : 0
      const result = await this.#send(items, info, remainder.attempt, admission)
      this.#attempt = undefined
      if (admission.state === 'admitted') admission.onEnd()
      this.#record(items, info, remainder.attempt, result, began)

      if (!result.threw && !result.marked.size) {
        remainder.parts.shift()
        remainder.attempt = 1
        continue
      }
      const verdict = retryOrBisect(remainder, result, this.#retryPolicy(admission))
      failures = failures.concat(verdict.failures)
      if (verdict.pause) gate.pauseFor(verdict.pause)
      if (verdict.backoff && lifecycle.state === 'running') await this.#sleep(after(verdict.backoff))
    }

    if (this.#batch.state === 'taken') this.#batch.items = remainder.parts.flat()
    if (failures.length) await outcomes.report(failures)
    try {
      if (hooks.onSettled) await hooks.onSettled(this.#batch, failures)
    } catch (error) {
      lifecycle.stop(error)
    }
  }

  /** Ends its wait, if it waits, so that it looks again at how things stand. */
  wake(): void {
    this.#wake?.()
  }

  /** Aborts its attempt, if one is running. */
  abort(reason: unknown): void {
    this.#attempt?.abort(reason)
  }

  #sleep(wait: Wait): Promise<void> {
    return new Promise(resolve => {
      this.#wake = () => {
        this.#wake = undefined
        cancel()
        resolve()
      }
      const cancel = wait(this.#wake)
    })
  }

  /** Counts an attempt that is about to start, and returns what its handler is told about the batch. */
  #begin(items: T[], attempt: number): BatchInfo {
    const { rules, outcomes, lifecycle } = this.#route
    const batch = this.#batch
    if (batch.state !== 'taken') {
      this.#route.take(batch)
      outcomes.batches++
      return batch
    }
    if (attempt > 1) outcomes.retries++
    if (!batch.bytes) return batch
    const bytes = items.reduce(
      (sum, item) => sum + (lifecycle.guard(rules.sizeOf, item) ?? 0),
      rules.overhead,
    )
    return { ...batch, bytes }
  }

  #send(
    items: T[],
    info: BatchInfo,
    number: number,
    admission: Passed,
  ): Promise<AttemptResult> | AttemptResult {
    if (admission.state === 'refused') return { threw: true, value: admission.error, marked: new Map() }
    const { handler, policy, hooks } = this.#route
    const attempt = new Attempt({ timeout: policy.timeout, patient: hooks.patient })
    const ended = attempt.run(handler, items, info, number)
    admission.onStart()
    // The handler itself may have aborted the work.
    if (policy.signal?.aborted) attempt.abort(policy.signal.reason)
    this.#attempt = attempt
    return ended
  }

  #record(items: T[], info: BatchInfo, attempt: number, result: AttemptResult, began: number): void {
    const { policy, hooks, outcomes, lifecycle } = this.#route
    const { threw, value, marked } = result
    if (!threw) {
      outcomes.delivered += items.length - marked.size
      hooks.onResult?.(items, value, marked)
    }
    if (!policy.onAttempt) return
    const { index, key, bytes, reason } = info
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
      !policy.signal?.aborted && !!lifecycle.guard(test, error)
    return {
      ...policy.retry,
      when: error => admission.state !== 'refused' && ask(policy.retry.when, error),
      bisect: error => error instanceof TooCostly || ask(policy.retry.bisect, error),
    }
  }
}
