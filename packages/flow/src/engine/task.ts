import { WAIT } from './pull.js'
import type { Scope } from './scope.js'

/** The one promise that a step is waiting for. */
export class Task<V> {
  /** From `start` until `poll` has given the outcome. */
  active = false

  readonly #scope: Scope
  #value: unknown = WAIT
  #failed = false

  constructor(scope: Scope) {
    this.#scope = scope
  }

  get isWaiting(): boolean {
    return this.active && this.#value === WAIT
  }

  start(promise: PromiseLike<V>): typeof WAIT {
    if (!this.#scope.run.breath)
      throw new TypeError('A callback of a seq returned a promise; use flow instead')
    this.active = true
    Promise.resolve(promise).then(this.#resolve, this.#reject)
    return WAIT
  }

  /** Gives the promise's value, throws its error, or says to wait on. */
  poll(): V | typeof WAIT {
    const value = this.#value
    if (value === WAIT) return WAIT
    this.active = false
    this.#value = WAIT
    if (!this.#failed) return value as V
    this.#failed = false
    throw value
  }

  readonly #resolve = (value: unknown): void => {
    this.#value = value
    this.#scope.wake()
  }

  readonly #reject = (error: unknown): void => {
    this.#failed = true
    this.#resolve(error)
  }
}
