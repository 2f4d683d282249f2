import type { Failure } from './handler.js'
import type { Lifecycle } from './lifecycle.js'
import type { Policy } from './policy.js'

export interface Stats {
  /** Items accepted: `delivered + failed + pending`. */
  received: number
  delivered: number
  failed: number
  /** Items waiting or in flight. After a stop, the unsent ones. */
  pending: number
  /** Batches started, not counting retries or halves. */
  batches: number
  /** Attempts that repeated a failed one. */
  retries: number
}

/** Counts what becomes of the items, and has the last word on those that have finally failed. */
export class Outcomes<T> {
  received = 0
  delivered = 0
  failed = 0
  batches = 0
  retries = 0
  /** The failed items that `onFailure` did not take. They end up in the `BatchError`. */
  readonly untaken: T[] = []

  readonly #policy: Policy<T>
  readonly #lifecycle: Lifecycle<T>
  readonly #reports = new Set<(reason: unknown) => void>()

  constructor(policy: Policy<T>, lifecycle: Lifecycle<T>) {
    this.#policy = policy
    this.#lifecycle = lifecycle
  }

  get pending(): number {
    return this.received - this.delivered - this.failed
  }

  get stats(): Stats {
    const { received, delivered, failed, pending, batches, retries } = this
    return { received, delivered, failed, pending, batches, retries }
  }

  /** Gives items that have finally failed to `onFailure`. If it may not take them, or throws, they stop the work. */
  async report(failures: readonly Failure<T>[]): Promise<void> {
    const { onFailure, maxFailures } = this.#policy
    let cause = failures[0]?.error
    this.failed += failures.length
    if (onFailure && this.failed <= maxFailures && !this.#lifecycle.isAborted) {
      try {
        await this.#unlessAbandoned(onFailure([...failures]))
        return
      } catch (error) {
        cause = error
      }
    }
    for (const { item } of failures) this.untaken.push(item)
    this.#lifecycle.stop(cause)
  }

  /** Waits no longer for the running calls of `onFailure`. Their items count as not taken. */
  abandonReports(reason: unknown): void {
    for (const abandon of this.#reports) abandon(reason)
  }

  #unlessAbandoned(reported: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#reports.add(reject)
      Promise.resolve(reported)
        .finally(() => this.#reports.delete(reject))
        .then(resolve, reject)
    })
  }
}
