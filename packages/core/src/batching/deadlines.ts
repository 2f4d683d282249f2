import { Clock, microtask, soon } from '../support/host.js'
import type { Batch } from './batch.js'
import type { CheckedLimits } from './limits.js'

/** The batches whose deadlines are kept. */
interface Watched<T> {
  all(): Iterable<Batch<T>>
  isEmpty(): boolean
  onDue(batch: Batch<T>, reason: 'every' | 'idle'): void
  /** Follows the calls of `onDue`. */
  afterChange(): void
}

/** Most items between two looks at the clock. */
const LONGEST_STRIDE = 64
/** The same where the time does not matter. */
const ENDLESS_STRIDE = 2 ** 29
/** With more batches than this in one turn of the event loop, the timer is left running for the next one. */
const FLOOD = 8

/** Says when open batches fall due under `every` and `idle`, with one timer for all of them. */
export class Deadlines<T> {
  readonly #every: number
  readonly #idle: number
  /** The shorter of the two. */
  readonly #wait: number
  readonly #watched: Watched<T>
  readonly #clock = new Clock(now => this.#startOver(now))

  #timer: ReturnType<typeof setTimeout> | undefined
  /** When the timer rings. No batch is due sooner, though by then it may be that none is due. */
  #alarm = Infinity
  #ringsSoon = false
  #closedThisTurn = 0
  #lookedAt = 0
  #stride = 1
  #untilLook = 0

  constructor({ every, idle }: CheckedLimits<T>, watched: Watched<T>) {
    this.#every = every
    this.#idle = idle
    this.#wait = Math.min(every, idle)
    this.#watched = watched
  }

  opened(batch: Batch<T>): void {
    if (this.#wait === 0) {
      // It falls due with this turn whatever the time is, so no item need look at the clock.
      batch.everyAt = this.#every
      batch.idleAt = this.#idle
      this.#untilLook = ENDLESS_STRIDE
      this.#ringSoon()
      return
    }
    const now = this.#clock.now()
    batch.everyAt = now + this.#every
    this.#look(batch, now)
    // The item that opened it is still to be counted.
    this.#untilLook++
  }

  /** A source that never pauses starves timers, so the items themselves must notice a deadline. */
  joined(batch: Batch<T>): void {
    if (--this.#untilLook < 1) this.#look(batch, this.#clock.now())
  }

  /** Lets up to `most` items join with no call of `joined`, and returns how many. */
  skip(most: number): number {
    const items = Math.min(most, this.#untilLook - 1)
    this.#untilLook -= items
    return items
  }

  /** A timer costs more than a hundred items. So a flood of batches shares one, until its turn ends. */
  closed(): void {
    if (this.#closedThisTurn++ === 0) microtask(this.#endTurn)
    if (this.#closedThisTurn <= FLOOD) this.#dropIdleTimer()
  }

  #look(batch: Batch<T>, now: number): void {
    batch.idleAt = now + this.#idle
    // Reading the clock costs more than adding an item: skip ever more items while they come fast, and none
    // while they come slowly or `idle` needs the time of each.
    const maySkip = now - this.#lookedAt < 1 && this.#idle === Infinity
    this.#stride = maySkip ? Math.min(this.#stride * 2, LONGEST_STRIDE) : 1
    this.#untilLook = this.#stride
    this.#lookedAt = now

    const wait = this.#wait
    if (wait === 0) this.#ringSoon()
    else if (now >= this.#alarm) this.#ring()
    else if (now + wait < this.#alarm && !this.#watched.isEmpty()) this.#setAlarm(now + wait, wait)
  }

  /** One task for all: a loop that only awaits promises would pile them up. */
  #ringSoon(): void {
    if (!this.#ringsSoon) soon(this.#ring)
    this.#ringsSoon = true
  }

  readonly #ring = (): void => {
    // A timer may ring a little before the clock says so. With no alarm set, all are due.
    const now = Math.max(this.#clock.now(), this.#alarm)
    let next = Infinity
    this.#ringsSoon = false
    for (const batch of this.#watched.all()) {
      const dueAt = Math.min(batch.everyAt, batch.idleAt)
      if (dueAt > now) next = Math.min(next, dueAt)
      else this.#watched.onDue(batch, batch.idleAt < batch.everyAt ? 'idle' : 'every')
    }
    if (next < Infinity) this.#setAlarm(next, next - now)
    else this.#clearAlarm()
    this.#watched.afterChange()
  }

  readonly #endTurn = (): void => {
    this.#closedThisTurn = 0
    this.#dropIdleTimer()
  }

  #dropIdleTimer(): void {
    if (this.#watched.isEmpty()) this.#clearAlarm()
  }

  #setAlarm(at: number, ms: number): void {
    clearTimeout(this.#timer)
    this.#alarm = at
    this.#timer = setTimeout(this.#ring, Math.ceil(ms))
  }

  #clearAlarm(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#alarm = Infinity
  }

  #startOver(now: number): void {
    for (const batch of this.#watched.all()) {
      batch.everyAt = now + this.#every
      batch.idleAt = now + this.#idle
    }
    this.#clearAlarm()
  }
}
