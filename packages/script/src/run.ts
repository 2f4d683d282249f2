import { setMaxListeners } from 'node:events'
import { callbacks, checkOptions } from '@batch/core/internal'
import { type Flow, flow, type StepFailure } from '@batch/flow'
import { Budget } from '@batch/flow/internal'
import { StepError } from './errors.js'
import type { Env } from './values/functions.js'

export interface RunOptions {
  /** Takes the item errors of a script that says `errors = collect`. Without it, the run ends with all of them. */
  onFailure?: ((failures: StepFailure[]) => unknown) | undefined
  /** An abort closes the source and ends the run. */
  signal?: AbortSignal | undefined
}

export type ErrorMode = 'stop' | 'collect'

/** What the commands set for every run of a script. */
export interface CommandOverrides {
  /** Holds where the script does not say. */
  errors?: ErrorMode | undefined
  /** Hears of the items that `[validate]` leaves out as a filter. They do not fail the run. */
  onLeftOut?: ((failures: StepFailure[]) => void) | undefined
}

/** What one script, or one run of a sub-script, works in. */
export interface Scope {
  readonly run: Run
  readonly env: Env
  /** Absent where no script has said. */
  readonly errors: ErrorMode | undefined
}

/** A step, or a whole script, ready to run. */
export type Stage = (items: Flow<unknown>, scope: Scope) => Flow<unknown>

/** What all the steps of one run share. */
export class Run {
  readonly signal: AbortSignal
  /** For what a step keeps from one run of its sub-script to the next. */
  readonly memory: Map<object, unknown> = new Map()

  readonly #budget: Budget
  /** The failures that were collected with no `onFailure` to take them. */
  readonly #unseen: StepFailure[] = []
  readonly #onLeftOut: CommandOverrides['onLeftOut']
  #leftOut = 0

  constructor(
    { onFailure, signal }: RunOptions,
    maxFailures: number,
    onLeftOut: CommandOverrides['onLeftOut'],
  ) {
    this.#onLeftOut = onLeftOut
    const keep = (failures: StepFailure[]): void => {
      for (const failure of failures) this.#unseen.push(failure)
    }
    this.#budget = new Budget({
      maxFailures,
      onFailure: onFailure ?? keep,
      exceededError: failures =>
        new StepError([...failures, ...this.#unseen], `More than ${maxFailures} items have failed. `),
    })
    this.signal = signal ?? new AbortController().signal
    // Each running sub-script listens.
    setMaxListeners(0, this.signal)
  }

  /** How many item errors have been collected. */
  get collected(): number {
    return this.#budget.spent
  }

  /** How many items `[validate]` has left out as a filter. */
  get leftOut(): number {
    return this.#leftOut
  }

  leaveOut(failures: StepFailure[]): void {
    this.#leftOut += failures.length
    try {
      this.#onLeftOut?.(failures)
    } catch (error) {
      this.halt(error)
    }
  }

  /** Ends the run with an error that no outer step can take for an item error. */
  halt(error: unknown): never {
    return this.#budget.halt(error)
  }

  async collect(failures: StepFailure[]): Promise<void> {
    await this.#budget.spend(failures)
  }

  stop(failures: StepFailure[]): never {
    this.#budget.throwIfHalted()
    throw new StepError(failures)
  }

  /** Ends the output with the failures that nobody has taken. */
  throwingUnseen(output: Flow<unknown>): Flow<unknown> {
    return flow.concat<unknown>(index => {
      const { length } = this.#unseen
      if (length && index)
        throw new StepError(this.#unseen, length > 1 ? `${length} items have failed. ` : '')
      return index ? undefined : output
    })
  }
}

/** Deals with item errors as the script says. */
export function report({ run, errors }: Scope, failures: StepFailure[]): Promise<void> {
  return errors === 'collect' ? run.collect(failures) : run.stop(failures)
}

export function checkRunOptions(options: RunOptions): void {
  checkOptions(options, { onFailure: ['onError', 'onFail', 'onFailed'], signal: ['abortSignal'] })
  callbacks({ onFailure: options.onFailure })
}
