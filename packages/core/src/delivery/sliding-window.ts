import { Queue } from '../support/queue.js'
import { after, type Wait } from '../support/timing.js'

/** Admits no more than `limit` in any `per` milliseconds, on the monotonic clock. First come, first served. */
export class SlidingWindow {
  readonly #limit: number
  readonly #per: number
  /** What is spent, oldest first, and when each part is free again. */
  readonly #spent = new Queue<{ cost: number; until: number }>()
  /** Spent or reserved, and in how many parts. */
  #used = 0
  #parts = 0
  readonly #waiters = new Set<() => void>()
  #cancelTimer: (() => void) | undefined

  constructor(limit: number, per: number) {
    this.#limit = limit
    this.#per = per
  }

  /** Reserves the cost and returns nothing, or returns what to wait for before asking again. */
  reserve(cost: number): Wait | undefined {
    const now = performance.now()
    for (let oldest = this.#spent.peek(); oldest && oldest.until <= now; oldest = this.#spent.peek()) {
      this.#spent.shift()
      // Sums of fractions drift, and must not leave an empty window looking used.
      this.#used = --this.#parts ? this.#used - oldest.cost : 0
    }
    if (this.#waiters.size || this.#used + cost > this.#limit) return this.#wait
    this.#used += cost
    this.#parts++
    return undefined
  }

  /** Starts the clock on a cost that was reserved. */
  spend(cost: number): void {
    this.#spent.push({ cost, until: performance.now() + this.#per })
    this.#arm()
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

  // All waiters ask again in their old order. Once one has to wait, those behind it do too.
  #arm(): void {
    const oldest = this.#spent.peek()
    if (!oldest || !this.#waiters.size || this.#cancelTimer) return
    this.#cancelTimer = after(oldest.until - performance.now())(() => {
      for (const wake of [...this.#waiters]) wake()
    })
  }
}
