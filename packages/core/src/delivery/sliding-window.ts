import { Clock } from '../support/clock.js'
import { Queue } from '../support/queue.js'
import { after, type Wait } from '../support/timing.js'

/** Admits no more than `limit` in any `per` milliseconds. First come, first served. */
export class SlidingWindow {
  limit = 0
  per = 0
  /** Whether several batchers may draw on it, so that none of them may change it. */
  isShared = false

  readonly #clock = new Clock(() => this.#startOver())
  /** What is spent, oldest first, and when. */
  readonly #spent = new Queue<{ cost: number; at: number }>()
  /** Spent or reserved, and in how many parts. */
  #used = 0
  #parts = 0
  readonly #waiters = new Set<() => void>()
  #cancelTimer: (() => void) | undefined

  /** Returns nothing if the cost may be reserved now, or else what to wait for before asking again. */
  ask(cost: number): Wait | undefined {
    this.#releaseUntil(this.#clock.now())
    return this.#waiters.size || this.#used + cost > this.limit ? this.#wait : undefined
  }

  reserve(cost: number): void {
    this.#used += cost
    this.#parts++
  }

  /** Starts the clock on a cost that was reserved. */
  spend(cost: number): void {
    this.#spent.push({ cost, at: this.#clock.now() })
    this.#arm()
  }

  #releaseUntil(now: number): void {
    for (
      let oldest = this.#spent.peek();
      oldest && oldest.at + this.per <= now;
      oldest = this.#spent.peek()
    ) {
      this.#spent.shift()
      this.#parts--
      // Sums of fractions drift, and must not leave an empty window looking used.
      this.#used = this.#parts ? this.#used - oldest.cost : 0
    }
  }

  readonly #wait: Wait = wake => {
    this.#waiters.add(wake)
    this.#arm()
    return () => {
      this.#waiters.delete(wake)
      if (this.#waiters.size) return
      this.#cancelTimer?.()
      this.#cancelTimer = undefined
    }
  }

  #arm(): void {
    const now = this.#clock.now()
    const oldest = this.#spent.peek()
    if (!oldest || !this.#waiters.size || this.#cancelTimer) return
    this.#cancelTimer = after(oldest.at + this.per - now)(() => this.#wakeAll())
  }

  // All waiters ask again in their old order. Once one has to wait, those behind it do too.
  #wakeAll(): void {
    for (const wake of [...this.#waiters]) wake()
  }

  #startOver(): void {
    this.#releaseUntil(Infinity)
    this.#wakeAll()
  }
}
