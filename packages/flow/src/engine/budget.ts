import type { Failure } from '@batch/core'
import { isPromise } from '@batch/core/internal'
import { andThen, SKIP } from './pull.js'

/** An item that a step could not handle. */
export interface StepFailure extends Failure<unknown> {
  /** The step's `name` option, else its operator's name. */
  readonly step: string
}

/** More items have failed than `maxFailures` allows. */
export class BudgetError extends Error {
  override readonly name = 'BudgetError'
  /** The failures that did not fit, which `onFailure` has not seen. */
  readonly failures: StepFailure[]

  constructor(failures: StepFailure[], maxFailures: number) {
    const { step, error } = failures[0] as StepFailure
    const why = error instanceof Error ? `: ${error.message}` : ''
    super(`More than ${maxFailures} items have failed, the last in ${step}${why}`, { cause: error })
    this.failures = failures
  }
}

/** Counts the failures of one run. */
export class Budget {
  readonly #onFailure: (failures: StepFailure[]) => unknown
  readonly #most: number
  #count = 0
  /** Kept, so that an outer step cannot take the error that ends the run for one more failed item. */
  #stopped: [error: unknown] | undefined

  constructor(onFailure: (failures: StepFailure[]) => unknown, most: number) {
    this.#onFailure = onFailure
    this.#most = most
  }

  /** Records failures, or throws what ends the run. */
  spend(failures: StepFailure[]): typeof SKIP | PromiseLike<typeof SKIP> {
    const stop = (error: unknown): never => {
      this.#stopped ??= [error]
      throw this.#stopped[0]
    }
    this.#count += failures.length
    if (this.#stopped || this.#count > this.#most) stop(new BudgetError(failures, this.#most))
    try {
      const told = this.#onFailure(failures)
      return andThen(isPromise(told) ? told.then(undefined, stop) : told, () => SKIP)
    } catch (error) {
      return stop(error)
    }
  }

  /** Makes a callback give `SKIP` for an item that it fails on. */
  cover<T>(step: string, call: (item: T, index: number) => unknown): (item: T, index: number) => unknown {
    return (item, index) => {
      try {
        const result = call(item, index)
        return isPromise(result)
          ? result.then(undefined, error => this.spend([{ item, error, step }]))
          : result
      } catch (error) {
        return this.spend([{ item, error, step }])
      }
    }
  }
}
