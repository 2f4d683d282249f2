import { setImmediate as nextTurn } from 'node:timers/promises'

interface Timer {
  at: number
  ring: () => void
}

/** Time that jumps from one timer to the next, so that a run is exact and takes only its processor time. */
export class VirtualClock {
  now = 0
  /** No timer rings after this. */
  deadline: number
  /** The next to ring is the last. There are a few dozen at most, so a sorted list is quick enough. */
  readonly #timers: Timer[] = []

  constructor(deadline: number) {
    this.deadline = deadline
  }

  /** Stands in for the global timers and `performance.now` from here on. */
  install(): void {
    performance.now = () => this.now
    Object.assign(globalThis, {
      setTimeout: (ring: () => void, ms = 0) => this.#set(ring, ms),
      clearTimeout: (timer: Timer) => this.#clear(timer),
    })
  }

  sleep(ms: number): Promise<void> {
    return new Promise(resolve => this.#set(resolve, ms))
  }

  /** Rings timers until the work has settled. Returns false if it would not have by the deadline. */
  async runUntil(work: Promise<unknown>): Promise<boolean> {
    let isSettled = false
    const settle = (): boolean => (isSettled = true)
    work.then(settle, settle)
    for (await nextTurn(); !isSettled; await nextTurn()) {
      const timer = this.#timers.pop()
      if (!timer) throw new Error(`The work is stuck at ${this.now} ms, with no timer left`)
      if (timer.at > this.deadline) return false
      this.now = timer.at
      timer.ring()
    }
    await work
    return true
  }

  #set(ring: () => void, ms: number): Timer {
    const timer = { at: this.now + Math.max(ms, 0), ring }
    let place = this.#timers.length
    while (place > 0 && (this.#timers[place - 1] as Timer).at <= timer.at) place--
    this.#timers.splice(place, 0, timer)
    return timer
  }

  #clear(timer: Timer): void {
    const place = this.#timers.lastIndexOf(timer)
    if (place >= 0) this.#timers.splice(place, 1)
  }
}
