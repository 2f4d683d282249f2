import type { Call, Calls } from './calls.js'

/** Where a loader's calls come in. Each is let in, waits for room, or is rejected. */
export class Desk<T, R> {
  readonly #calls: Calls<T, R>
  /** The calls that wait for room and are still wanted. */
  #waiting: Set<Call<T, R>> | undefined

  constructor(calls: Calls<T, R>) {
    this.#calls = calls
  }

  submit(call: Call<T, R>): void {
    try {
      if (this.#calls.dispatcher.isWideOpen || this.#hasRoom()) this.#calls.add(call)
      else this.#submitLater(call)
    } catch (error) {
      call.reject(this.#calls.explain(error))
    }
  }

  withdraw(call: Call<T, R>): void {
    if (!this.#waiting?.delete(call)) this.#calls.withdraw(call)
  }

  /** Throws what a call would be rejected with, once the loader is closed or has stopped. */
  throwIfEnded(): void {
    if (this.#calls.dispatcher.isWideOpen) return
    try {
      this.#hasRoom()
    } catch (error) {
      throw this.#calls.explain(error)
    }
  }

  #hasRoom(): boolean {
    const hasRoom = this.#calls.dispatcher.hasRoom()
    this.#calls.dispatcher.throwIfClosed()
    return hasRoom
  }

  #submitLater(call: Call<T, R>): void {
    this.#waiting ??= new Set()
    const waiting = this.#waiting.add(call)
    this.#calls.dispatcher
      .whenRoom(() => void (waiting.delete(call) && this.#calls.add(call)))
      .catch(error => {
        waiting.delete(call)
        call.reject(this.#calls.explain(error))
      })
  }
}
