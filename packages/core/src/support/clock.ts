/**
 * Milliseconds on the monotonic clock. Fake timers replace that clock, or set it back, and drop the timers that were
 * set on it. `onReset` is told then, since all that was worked out from earlier readings is void.
 */
export class Clock {
  readonly #onReset: (now: number) => void
  #source = performance
  #last = 0

  constructor(onReset: (now: number) => void) {
    this.#onReset = onReset
  }

  now(): number {
    const source = performance
    const now = source.now()
    const isReset = now < this.#last || source !== this.#source
    this.#source = source
    this.#last = now
    if (isReset) this.#onReset(now)
    return now
  }
}
