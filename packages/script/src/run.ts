import { setMaxListeners } from 'node:events'
import { callbacks, checkOptions } from '@batch/core/internal'
import { type Flow, flow, type StepFailure } from '@batch/flow'
import { StepError } from './errors.js'
import type { Env } from './values/functions.js'

export interface RunOptions {
  /** Takes the item errors of a script that says `errors = collect`. Without it, the run ends with all of them. */
  onFailure?: (failures: StepFailure[]) => unknown
  /** An abort closes the source and ends the run. */
  signal?: AbortSignal
}

export type ErrorMode = 'stop' | 'collect'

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

  readonly #onFailure: RunOptions['onFailure']
  readonly #most: number
  readonly #unseen: StepFailure[] = []
  #count = 0
  /** Kept, so that an outer step cannot take the error that ends the run for one more item error. */
  #halted: [error: unknown] | undefined

  constructor({ onFailure, signal }: RunOptions, maxFailures: number) {
    this.#onFailure = onFailure
    this.#most = maxFailures
    this.signal = signal ?? new AbortController().signal
    // Each running sub-script listens.
    setMaxListeners(0, this.signal)
  }

  /** How many item errors have been collected. */
  get collected(): number {
    return this.#count
  }

  halt(error: unknown): never {
    this.#halted ??= [error]
    throw this.#halted[0]
  }

  async collect(failures: StepFailure[]): Promise<void> {
    this.#count += failures.length
    if (this.#halted || this.#count > this.#most)
      this.halt(new StepError([...failures, ...this.#unseen], `More than ${this.#most} items have failed. `))
    try {
      if (this.#onFailure) await this.#onFailure(failures)
      else for (const failure of failures) this.#unseen.push(failure)
    } catch (error) {
      this.halt(error)
    }
  }

  stop(failures: StepFailure[]): never {
    throw this.#halted ? this.#halted[0] : new StepError(failures)
  }

  /** Ends the output with the failures that nobody has taken. */
  owningUp(output: Flow<unknown>): Flow<unknown> {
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
  checkOptions(options)
  callbacks({ onFailure: options.onFailure })
}
