import { isPromise } from '@batch/core/internal'
import { type Breath, LONGEST_STRIDE } from './breath.js'
import type { Budget } from './budget.js'

/** What all the scopes of one run share. */
export interface Run {
  /** Absent in a `seq`, where nothing may wait. */
  readonly breath: Breath | undefined
  /** Clean-ups that are under way. None rejects. */
  readonly closing: Set<unknown>
  /** The first error, of the run itself or of a clean-up. */
  failure?: [error: unknown]
}

/** A part of a run that can be closed as one: a step that ends early closes the scope of those before it. */
export class Scope {
  readonly run: Run
  budget: Budget | undefined
  closed = false
  /** Tells whoever pulls from this scope to ask again. */
  onWake: () => void = () => {}
  readonly wake = (): void => this.onWake()

  readonly #cleanUps = new Set<() => unknown>()
  /** Items until `mustPause` takes a closer look. */
  #countdown = 0
  #leaveParent: (() => void) | undefined

  constructor(run: Run) {
    this.run = run
  }

  child(): Scope {
    const child = new Scope(this.run)
    child.budget = this.budget
    child.onWake = this.wake
    child.#leaveParent = this.defer(() => child.close())
    return child
  }

  /** Sources ask this before each item, and give `WAIT` if so. */
  mustPause(): boolean {
    return --this.#countdown < 0 && this.#look()
  }

  #look(): boolean {
    const { breath } = this.run
    const stride = this.closed ? 0 : (breath?.grant(this.wake) ?? LONGEST_STRIDE)
    this.#countdown = stride - 1
    return !stride
  }

  /** Runs `cleanUp` on closing, or now if that is past. Returns the function that calls it off. */
  defer(cleanUp: () => unknown): () => void {
    this.#cleanUps.add(cleanUp)
    if (this.closed) this.close()
    return () => this.#cleanUps.delete(cleanUp)
  }

  close(): void {
    const { run } = this
    const fail = (error: unknown): void => {
      run.failure ??= [error]
    }
    this.closed = true
    this.#countdown = 0
    this.#leaveParent?.()
    for (const cleanUp of this.#cleanUps) {
      this.#cleanUps.delete(cleanUp)
      try {
        const result = cleanUp()
        if (!isPromise(result)) continue
        const closing: unknown = result.then(undefined, fail).then(() => run.closing.delete(closing))
        run.closing.add(closing)
      } catch (error) {
        fail(error)
      }
    }
  }
}
