import type { Failure } from '@batch/core'
import { isPromise, shareIdentity } from '@batch/core/internal'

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

shareIdentity(BudgetError, 'BudgetError')

export interface BudgetOptions {
  /** Most failures that `onFailure` takes. */
  readonly maxFailures: number
  readonly onFailure: (failures: StepFailure[]) => unknown
  /** Makes the error for the failures that do not fit. */
  readonly exceededError: (failures: StepFailure[]) => Error
}

/** Counts the failures of one run, of a flow or of a script. */
export class Budget {
  readonly #options: BudgetOptions
  #spent = 0
  /** Kept, so that an outer step cannot take the error that ends the run for one more failed item. */
  #halted: { error: unknown } | undefined

  constructor(options: BudgetOptions) {
    this.#options = options
  }

  /** How many items have failed. */
  get spent(): number {
    return this.#spent
  }

  /** Records failures, or throws what ends the run. Gives a promise if `onFailure` has to be waited for. */
  spend(failures: StepFailure[]): PromiseLike<unknown> | undefined {
    const { maxFailures, onFailure, exceededError } = this.#options
    this.#spent += failures.length
    this.throwIfHalted()
    if (this.#spent > maxFailures) this.halt(exceededError(failures))
    try {
      const reported = onFailure(failures)
      return isPromise(reported) ? reported.then(undefined, error => this.halt(error)) : undefined
    } catch (error) {
      return this.halt(error)
    }
  }

  /** Ends the run. The first error that does so is the one thrown from then on. */
  halt(error: unknown): never {
    this.#halted ??= { error }
    throw this.#halted.error
  }

  throwIfHalted(): void {
    if (this.#halted) throw this.#halted.error
  }
}
