import { soon } from './wait.js'

/** What a batch carries for the sake of its timer. */
export interface Timed {
  /** Negative for as long as the batch waits. */
  readonly index: number
  deadline: number
  quietAt: number
}

/** Most items between two looks at the clock. */
const LONGEST_STRIDE = 64
/** Timers cleared in one turn, after which a timer is kept for the next batch instead. */
const MOST_CLEARS = 8

/** Says when open batches fall due under `every` and `idle`, with one timer for all of them. */
export class Deadlines<B extends Timed> {
  /** How many items may join before `touch` is due again. */
  stride = 1

  readonly #every: number
  readonly #idle: number
  readonly #batches: () => Iterable<B>
  readonly #onDue: (batches: B[]) => void
  /** Finding the global costs as much as reading it. */
  readonly #clock = performance
  #waiting = 0
  #timer: ReturnType<typeof setTimeout> | undefined
  /** When the timer rings. No batch is due sooner, though by then it may be that none is due. */
  #alarm = Infinity
  #clears = 0
  #soon = false
  #lookedAt = 0

  constructor(every: number, idle: number, batches: () => Iterable<B>, onDue: (batches: B[]) => void) {
    this.#every = every
    this.#idle = idle
    this.#batches = batches
    this.#onDue = onDue
  }

  /** A batch has its first item. */
  start(batch: B): void {
    const now = this.#look()
    const wait = Math.min(this.#every, this.#idle)
    batch.deadline = now + this.#every
    batch.quietAt = now + this.#idle
    this.#waiting++
    if (wait) this.#set(now + wait, wait)
    else if (!this.#soon) {
      // One task for all: a loop that only awaits promises would pile them up.
      this.#soon = true
      soon(() => {
        this.#soon = false
        this.#ring()
      })
    }
  }

  /** Items have joined a batch. A source that never pauses starves timers, so they must notice a deadline. */
  touch(batch: B): void {
    const now = this.#look()
    batch.quietAt = now + this.#idle
    if (now >= this.#alarm) this.#ring()
  }

  /** A batch waits no longer. */
  stop(): void {
    if (--this.#waiting) return
    // A timer costs more than a hundred items. So a flood of batches shares one, until its turn ends.
    if (!this.#clears++) {
      Promise.resolve().then(() => {
        this.#clears = 0
        if (!this.#waiting) this.#clear()
      })
    }
    if (this.#clears <= MOST_CLEARS) this.#clear()
  }

  // Reading the clock costs more than adding an item: skip ever more items while they come fast, and none
  // while they come slowly or `idle` needs the time of each.
  #look(): number {
    const now = this.#clock.now()
    const fast = now - this.#lookedAt < 1 && this.#idle === Infinity
    this.stride = fast ? Math.min(this.stride * 2, LONGEST_STRIDE) : 1
    this.#lookedAt = now
    return now
  }

  #set(alarm: number, wait: number): void {
    if (alarm >= this.#alarm) return
    this.#clear()
    this.#alarm = alarm
    this.#timer = setTimeout(() => this.#ring(), Math.ceil(wait))
  }

  #clear(): void {
    clearTimeout(this.#timer)
    this.#alarm = Infinity
  }

  #ring(): void {
    // A timer may ring a little before the clock says so. With no alarm set, all are due.
    const now = Math.max(this.#clock.now(), this.#alarm)
    const due: B[] = []
    let next = Infinity
    for (const batch of this.#batches()) {
      const at = batch.index < 0 ? Math.min(batch.deadline, batch.quietAt) : Infinity
      if (at <= now) due.push(batch)
      else next = Math.min(next, at)
    }
    this.#clear()
    this.#set(next, next - now)
    this.#onDue(due)
  }
}
