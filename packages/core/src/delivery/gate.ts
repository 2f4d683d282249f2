import { invalid } from '../support/checks.js'
import { after, type Wait } from '../support/timing.js'
import { type RateLimiter, windowOf } from './rate.js'
import type { Tuning } from './tuning.js'

/** The gate's answer to an attempt. */
export type Admission =
  /** Ask again after the wait. */
  | { state: 'held'; wait: Wait }
  /** Start at once, and call these two as the attempt starts and as it ends or is aborted. */
  | { state: 'admitted'; onStart(): void; onEnd(): void }
  /** No wait would help, so the items fail with this error in place of the handler's. */
  | { state: 'refused'; error: unknown }

/** A batch may grow to this while it waits, so it is halved until its parts fit. */
export class TooCostly extends RangeError {}

const FREE = { state: 'admitted', onStart() {}, onEnd() {} } as const

/** What every attempt must wait for: a pause that the sink has asked for, and then the rate. */
export class Gate<T> {
  readonly #tuning: Tuning<T>
  #pausedUntil = 0

  constructor(tuning: Tuning<T>) {
    this.#tuning = tuning
  }

  pauseFor(ms: number): void {
    this.#pausedUntil = Math.max(this.#pausedUntil, performance.now() + ms)
  }

  ask(items: readonly T[]): Admission {
    const pause = this.#pausedUntil && this.#pausedUntil - performance.now()
    if (pause > 0) return { state: 'held', wait: after(pause) }
    const { rate } = this.#tuning
    if (!rate) return FREE
    try {
      return reserve(rate, costOf(items, rate))
    } catch (error) {
      return { state: 'refused', error }
    }
  }
}

function costOf<T>(items: readonly T[], { cost, limit }: RateLimiter<T>): number {
  const points = cost(items.slice())
  if (!(typeof points === 'number' && points >= 0)) invalid('rate.cost(items)', 'a number, 0 or more', points)
  if (points > limit)
    throw new TooCostly(`A batch costs ${points}, more than the whole rate.limit of ${limit}`)
  return points
}

function reserve<T>(rate: RateLimiter<T>, cost: number): Admission {
  const window = windowOf(rate)
  const wait = window.reserve(cost)
  if (wait) return { state: 'held', wait }
  const spend = (): void => window.spend(cost)
  return rate.countFrom === 'start' ? { ...FREE, onStart: spend } : { ...FREE, onEnd: spend }
}
