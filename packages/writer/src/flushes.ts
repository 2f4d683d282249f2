interface Waiter {
  /** How many writes must have been taken. */
  readonly count: number
  go(): void
  fail(error: unknown): void
}

/** The flushes that wait for earlier writes to get from the stream's own buffer into the sink. */
export class Flushes {
  readonly #flushSink: () => Promise<void>
  readonly #waiters: Waiter[] = []
  #taken = 0

  constructor(flushSink: () => Promise<void>) {
    this.#flushSink = flushSink
  }

  get isEmpty(): boolean {
    return !this.#waiters.length
  }

  /** Flushes the sink once so many more writes are in it, and before any later one is. */
  after(writes: number): Promise<void> {
    return new Promise((resolve, reject) => {
      // Given `resolve` itself, core would take it that whichever handler is running awaits the flush.
      const go = (): void => void this.#flushSink().then(() => resolve(), reject)
      this.#waiters.push({ count: this.#taken + writes, go, fail: reject })
    })
  }

  noteTaken(): void {
    this.#taken++
    while (this.#waiters[0] && this.#waiters[0].count <= this.#taken) this.#waiters.shift()?.go()
  }

  fail(error: unknown): void {
    for (const waiter of this.#waiters.splice(0)) waiter.fail(error)
  }
}
