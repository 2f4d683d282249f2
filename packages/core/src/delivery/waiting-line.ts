import { presentContext } from '../support/host.js'
import { Queue } from '../support/queue.js'
import type { Lifecycle } from './lifecycle.js'

interface Waiter {
  mayGo(): boolean
  go(): void
}

/** Calls that wait for something, served strictly in order. Once the work has stopped, each gets its error. */
export class WaitingLine<T> {
  readonly #waiters = new Queue<Waiter>()
  readonly #lifecycle: Lifecycle<T>

  constructor(lifecycle: Lifecycle<T>) {
    this.#lifecycle = lifecycle
  }

  get isEmpty(): boolean {
    return !this.#waiters.peek()
  }

  /** `action` runs in the very step in which `mayGo` holds, before anything else can change that, and in the caller's context. */
  join(mayGo: () => boolean, action?: () => void | Promise<void>): Promise<void> {
    const asCaller = action && presentContext()
    return new Promise((resolve, reject) => {
      const go = (): void => {
        try {
          this.#lifecycle.throwIfStopped()
          resolve(action && asCaller?.(action))
        } catch (error) {
          reject(error)
        }
      }
      this.#waiters.push({ mayGo, go })
    })
  }

  /** Lets the first waiter go if it may, and says whether one went. While the work is stopping, all wait. */
  serve(): boolean {
    const { state } = this.#lifecycle
    const first = this.#waiters.peek()
    if (!first || state === 'stopping' || (state === 'running' && !first.mayGo())) return false
    this.#waiters.shift()
    first.go()
    return true
  }
}
