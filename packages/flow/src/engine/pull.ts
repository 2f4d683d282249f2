import { isPromise } from '@batch/core/internal'
import type { Scope } from './scope.js'

/** There are no more items. */
export const END: unique symbol = Symbol('end')
/** There is no item yet. The scope's `wake` is called when it is worth asking again. */
export const WAIT: unique symbol = Symbol('wait')
/** This input gives no output. */
export const SKIP: unique symbol = Symbol('skip')

export type Signal = typeof END | typeof WAIT

/**
 * Gives the next item, at once or not at all. Each step calls the one before it, so a whole chain is one loop
 * that makes a promise only where something really waits. In a `seq` nothing does, which is why one operator
 * serves both. It is not called again after `END` or a throw.
 */
export type Pull<T> = () => T | Signal

/** Sets up one run. Whatever must be closed afterwards is left with the scope. */
export type Open<T> = (scope: Scope) => Pull<T>

export type Step<T, U> = (open: Open<T>) => Open<U>

/** How to open each flow and seq, so that one which is a source joins the run that reads it. */
export const OPENERS: WeakMap<object, Open<unknown>> = new WeakMap()

export function isSignal(value: unknown): value is Signal {
  // `typeof` is compiled to one instruction, which comparing with any value is not.
  return typeof value === 'symbol' && (value === END || value === WAIT)
}

export function isSkip(value: unknown): value is typeof SKIP {
  return typeof value === 'symbol' && value === SKIP
}

/** Goes on with a value, at once unless it is a promise. */
export function andThen<V, R>(value: V | PromiseLike<V>, next: (value: V) => R): R | PromiseLike<R> {
  return isPromise(value) ? (value as PromiseLike<V>).then(next) : next(value)
}

/** The one promise that a step is waiting for. */
export class Task<V> {
  /** From `start` until `poll` has given the result. */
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
    if (!this.#scope.run.eventLoop)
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
