import { Attempt } from './attempt.js'
import type { Batch } from './collector.js'
import { type Failure, type Handler, type Policy, retryDelay, type Stats } from './delivery.js'
import { after, type Wait } from './wait.js'

/**
 * Asked just before every attempt. Returns nothing to let it start now, or what to wait for before asking
 * again. What it throws fails the batch. This is how a rate limiter comes in.
 */
export type Gate<T> = (items: readonly T[]) => Wait | undefined

export interface SenderSetup<T> {
  handler: Handler<T>
  policy: Policy<T>
  stats: Stats
  gate?: Gate<T>
  /** Whether an aborted attempt still waits for its handler, for a handler that can be trusted to end. */
  patient?: boolean
  /** Told of each attempt whose handler returned, once it is counted. `marked` holds the positions that failed. */
  onResult?(items: T[], result: unknown, marked: ReadonlyMap<number, unknown> | undefined): void
  /** The batch is about to start for the first time. */
  take(batch: Batch<T>): void
  bytesOf(items: readonly T[]): number
  /** One of the user's callbacks has thrown. */
  stop(cause: unknown): void
}

/** Sees a batch through its attempts: the gate, the timeout, retries and bisection. */
export class Sender<T> {
  readonly #setup: SenderSetup<T>
  readonly #attempts = new Set<Attempt<T>>()
  readonly #sleepers = new Map<Batch<T>, () => void>()
  #pausedUntil = 0
  #halted = false
  #aborted: [reason: unknown] | undefined

  constructor(setup: SenderSetup<T>) {
    this.#setup = setup
  }

  /** Starts no further attempt. Items that were waiting for one go back into their batch's `items`. */
  halt(): void {
    this.#halted = true
    for (const wake of this.#sleepers.values()) wake()
  }

  /** Ends the wait of a batch that has nothing left to send. */
  wake(batch: Batch<T>): void {
    this.#sleepers.get(batch)?.()
  }

  /** Aborts the attempts that are running. */
  abort(reason: unknown): void {
    this.#aborted = [reason]
    for (const attempt of this.#attempts) attempt.abort(reason, this.#setup.patient)
  }

  /** Sends the batch, or the given part of it, and adds the items that finally fail to `failed`. */
  async send(batch: Batch<T>, failed: Failure<T>[], items: T[] = batch.items): Promise<void> {
    const { policy, stats, take } = this.#setup

    for (let attempt = 1; ; attempt++) {
      // Until it is taken, `items` is the batch's own array, and a due batch goes on filling it.
      const untaken = items === batch.items
      try {
        for (let wait = this.#hold(items); wait; wait = this.#hold(items)) await this.#sleep(batch, wait)
      } catch (error) {
        if (untaken) take(batch)
        for (const item of items) failed.push({ item, error })
        return
      }
      if (this.#halted) {
        if (!untaken) batch.items = batch.items.concat(items)
        return
      }
      if (untaken) take(batch)
      if (!items.length) return
      if (untaken) stats.batches++
      if (attempt > 1) stats.retries++

      const outcome = await this.#attempt(batch, items, attempt, untaken)
      if (!outcome.failures.length) return
      const mayRetry = attempt <= policy.retries && !this.#aborted
      const again: T[] = []
      const final: Failure<T>[] = []
      for (const failure of outcome.failures) {
        if (mayRetry && this.#ask(policy.when, failure.error)) again.push(failure.item)
        else final.push(failure)
      }

      const { bisect } = policy
      const divisible = outcome.threw && final.length > 1 && !this.#aborted
      if (divisible && (typeof bisect === 'function' ? this.#ask(bisect, outcome.value) : bisect)) {
        const suspects = final.map(failure => failure.item)
        await this.send(batch, failed, suspects.splice(0, Math.ceil(suspects.length / 2)))
        await this.send(batch, failed, suspects)
      } else {
        for (const failure of final) failed.push(failure)
      }

      if (!again.length) return
      items = again
      const wait = retryDelay(policy, attempt)
      if (wait && !this.#halted) await this.#sleep(batch, after(wait))
    }
  }

  async #attempt(batch: Batch<T>, items: T[], attempt: number, whole: boolean): Promise<Attempt<T>> {
    const { handler, policy, stats, patient, bytesOf, onResult } = this.#setup
    const { timeout, onAttempt } = policy
    const bytes = whole ? batch.bytes : (this.#ask(bytesOf, items) ?? 0)
    const began = onAttempt ? performance.now() : 0
    const running = new Attempt(handler, items, batch, bytes, attempt)
    const timer = running.expireAfter(timeout, patient)
    // The handler itself may have aborted the work, before this attempt was on the list.
    if (this.#aborted) running.abort(this.#aborted[0], patient)
    // Only where it is needed: a Set's outgrown tables keep what they held alive until a full collection.
    if (policy.signal) this.#attempts.add(running)
    await running.ended
    this.#attempts.delete(running)
    clearTimeout(timer)

    const { failures, threw, value } = running
    stats.delivered += items.length - failures.length
    for (const { error } of failures) {
      const pause = (error as { retryAfter?: number })?.retryAfter
      if (Number(pause) > 0)
        this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + Number(pause))
    }
    if (!threw) onResult?.(items, value, running.marked)
    if (onAttempt) {
      const { index, key, reason } = batch
      const error = threw ? value : failures[0]?.error
      this.#ask(onAttempt, {
        index,
        key,
        reason,
        attempt,
        bytes,
        items,
        duration: performance.now() - began,
        error,
      })
    }
    return running
  }

  /** What an attempt must wait for. The gate comes last, since it counts on the attempt starting at once. */
  #hold(items: T[]): Wait | undefined {
    if (this.#halted || !items.length) return
    const pause = this.#pausedUntil && this.#pausedUntil - performance.now()
    return pause > 0 ? after(pause) : this.#setup.gate?.(items)
  }

  #sleep(batch: Batch<T>, wait: Wait): Promise<void> {
    return new Promise(resolve => {
      const wake = (): void => {
        cancel()
        this.#sleepers.delete(batch)
        resolve()
      }
      const cancel = wait(wake)
      this.#sleepers.set(batch, wake)
    })
  }

  /** Calls the user's code. If that throws, the work stops with its error. */
  #ask<A, R>(callback: (argument: A) => R, argument: A): R | undefined {
    try {
      return callback(argument)
    } catch (error) {
      this.#setup.stop(error)
      return undefined
    }
  }
}
