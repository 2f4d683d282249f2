import type { RateLimiter } from '../options.js'
import { invalid } from '../support/checks.js'
import { after, LONGEST_TIMER, type Wait } from '../support/host.js'
import { Hold, windowOf } from './rate.js'
import type { LiveSettings } from './settings.js'

/** The throttle's answer to an attempt. */
export type Admission =
  /** Ask again after the wait. Where a rate is the cause, `claim` has the attempt's cost and that rate's limit. */
  | { state: 'held'; wait: Wait; claim?: { cost: number; limit: number } }
  /** Start at once, and call these two as the attempt starts and as it ends or is aborted. */
  | { state: 'admitted'; onStart(): void; onEnd(): void }
  /** No wait would help, so the items fail with this error in place of the handler's. */
  | { state: 'refused'; error: unknown }

/** A batch may grow to this while it waits, so it is halved until its parts fit. */
class TooCostly extends RangeError {
  readonly tooLarge = true
}

const FREE: Admission = { state: 'admitted', onStart() {}, onEnd() {} }

// The real ones, since fake timers that are told to run out would never get past an endless wait.
const { setInterval, clearInterval } = globalThis

/** Ends only when it is called off. Like any item that waits, it keeps the process alive. */
export const UNTIL_WOKEN: Admission = {
  state: 'held',
  wait() {
    const timer = setInterval(() => {}, LONGEST_TIMER)
    return () => clearInterval(timer)
  },
}

/** What every attempt must wait for: the user's pause, one that the sink has asked for, and then the rates. */
export class Throttle<T> {
  isPaused = false

  readonly #live: LiveSettings<T>
  readonly #hold = new Hold()

  constructor(live: LiveSettings<T>) {
    this.#live = live
  }

  holdFor(ms: number): void {
    this.#hold.extend(ms)
    for (const rate of this.#live.rates) windowOf(rate).hold.extend(ms)
  }

  ask(items: readonly T[]): Admission {
    if (this.isPaused) return UNTIL_WOKEN
    const { rates } = this.#live
    const held = rates.reduce((most, rate) => Math.max(most, windowOf(rate).hold.left), this.#hold.left)
    if (held) return { state: 'held', wait: after(held) }
    if (!rates.length) return FREE
    try {
      return reserve(rates.map(rate => ({ rate, cost: costOf(items.slice(), rate) })))
    } catch (error) {
      return { state: 'refused', error }
    }
  }
}

function costOf<T>(items: readonly T[], { cost, limit }: RateLimiter<T>): number {
  const points = cost(items)
  if (!(typeof points === 'number' && points >= 0)) invalid('rate.cost(items)', 'a number, 0 or more', points)
  if (points > limit)
    throw new TooCostly(`A batch costs ${points}, more than the whole rate.limit of ${limit}`)
  return points
}

/** Takes from every rate or from none. */
function reserve<T>(claims: { rate: RateLimiter<T>; cost: number }[]): Admission {
  for (const { rate, cost } of claims) {
    const wait = windowOf(rate).ask(cost)
    if (wait) return { state: 'held', wait, claim: { cost, limit: rate.limit } }
  }
  for (const { rate, cost } of claims) windowOf(rate).reserve(cost)
  const spend = (moment: 'start' | 'end'): void => {
    for (const { rate, cost } of claims) if (rate.countFrom === moment) windowOf(rate).spend(cost)
  }
  return { state: 'admitted', onStart: () => spend('start'), onEnd: () => spend('end') }
}
