import { soon } from './wait.js'

/** What a batch carries for the sake of its timer. */
export interface Timed {
  deadline: number
  quietAt: number
  timer: ReturnType<typeof setTimeout> | undefined
}

/** Most items between two looks at the clock. */
const LONGEST_STRIDE = 32

/** Says when open batches fall due under `every` and `idle`. It holds a timer only for a batch that waits. */
export class Deadlines<B extends Timed> {
  readonly #every: number
  readonly #idle: number
  readonly #onDue: (batch: B, reason: 'every' | 'idle') => void
  /** Oldest first, so in the order of their deadlines. */
  readonly #waiting = new Set<B>()
  #stride = 1
  #countdown = 0
  #lookedAt = 0

  constructor(every: number, idle: number, onDue: (batch: B, reason: 'every' | 'idle') => void) {
    this.#every = every
    this.#idle = idle
    this.#onDue = onDue
  }

  /** A batch has its first item. */
  start(batch: B): void {
    const now = performance.now()
    batch.deadline = now + this.#every
    batch.quietAt = now + this.#idle
    this.#waiting.add(batch)
    this.#arm(batch, Math.min(this.#every, this.#idle))
  }

  /** An item has joined a batch. */
  touch(batch: B): void {
    if (this.#idle < Infinity) batch.quietAt = performance.now() + this.#idle
    if (--this.#countdown <= 0) this.#look()
  }

  stop(batch: B): void {
    this.#waiting.delete(batch)
    clearTimeout(batch.timer)
  }

  // Items only move `quietAt`, which is cheaper than moving a timer. So a timer may find it has more to wait.
  #arm(batch: B, ms: number): void {
    const { deadline, quietAt } = batch
    const fire = (): void => {
      if (!this.#waiting.has(batch)) return
      const left = Math.min(deadline, batch.quietAt) - performance.now()
      if (quietAt < deadline && batch.quietAt > quietAt && left > 0) this.#arm(batch, Math.ceil(left))
      else this.#onDue(batch, batch.quietAt < deadline ? 'idle' : 'every')
    }
    if (ms) batch.timer = setTimeout(fire, ms)
    else soon(fire)
  }

  // A source that never pauses starves timers, so the items themselves must notice a deadline. Reading the
  // clock costs more than adding an item: skip ever more items while they come fast, and none while slow.
  #look(): void {
    const now = performance.now()
    this.#stride = now - this.#lookedAt < 1 ? Math.min(this.#stride * 2, LONGEST_STRIDE) : 1
    this.#countdown = this.#stride
    this.#lookedAt = now
    if (!this.#every) return
    for (const batch of this.#waiting) {
      if (batch.deadline > now) break
      this.#onDue(batch, 'every')
    }
  }
}
