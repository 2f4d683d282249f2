import type { Rate, RateLimiter, Rates } from '../options.js'
import { callback, invalid, parseDuration, toMilliseconds, warnOfAliases } from '../support/checks.js'
import { after, Clock, type Wait } from '../support/host.js'
import { Queue } from '../support/queue.js'

/** Registered, so that a limiter works in both the `import` and the `require` copy of this package. */
const WINDOW = Symbol.for('@batch/core window')

const FORMS = "a rate such as '10/s' or '600/m', { limit, per }, or a rateLimiter()"

/** Checks a rate, and gives it in full. */
function toQuota<T>(rate: Rate<T>): RateLimiter<T> {
  if (typeof rate === 'string') {
    const [, limit, amount = '1', unit] = /^([1-9]\d*)\/(\d*\.?\d+)? ?([a-z]+)$/.exec(rate) ?? []
    const per = `${amount}${unit}`
    if (Number.isNaN(parseDuration(per))) invalid('rate', FORMS, rate)
    return toQuota({ limit: Number(limit), per })
  }
  if (typeof rate !== 'object' || !rate) invalid('rate', FORMS, rate)
  warnOfAliases(rate, { cost: ['weight', 'points'] }, 'rate.')
  const { limit, cost = () => 1, countFrom = 'start' } = rate
  const per = toMilliseconds('rate.per', rate.per)
  if (!(per > 0 && per < Infinity)) invalid('rate.per', 'more than 0, and finite', rate.per)
  if (!(typeof limit === 'number' && (rate.cost ? limit > 0 : limit >= 1))) {
    invalid('rate.limit', 'a number, 1 or more', limit)
  }
  if (countFrom !== 'start' && countFrom !== 'end') invalid('rate.countFrom', "'start' or 'end'", countFrom)
  return { limit, per, cost: callback('rate.cost', cost), countFrom }
}

/**
 * Makes a limiter to pass as the `rate` of several batchers that share one quota.
 * @example
 * const rate = rateLimiter('10/s')
 * const orders = new Batcher(sendOrders, { rate })
 * const refunds = new Batcher(sendRefunds, { rate })
 */
export function rateLimiter<T = unknown>(rate: Rate<T>): RateLimiter<T>
export function rateLimiter<T = unknown>(rates: readonly Rate<T>[]): RateLimiter<T>[]
export function rateLimiter<T>(rate: Rates<T>): RateLimiter<T> | RateLimiter<T>[] {
  const limiters = toLimiters(rate, [])
  for (const limiter of limiters) windowOf(limiter).isShared = true
  return Array.isArray(rate) ? limiters : (limiters[0] as RateLimiter<T>)
}

/** Checks the rates. Those that take the place of `before` go on from what that has spent, unless it is shared. */
export function toLimiters<T>(rates: Rates<T>, before: readonly RateLimiter<T>[]): RateLimiter<T>[] {
  const quotas = [rates].flat(2).map(rate => (windowOf(rate) ? (rate as RateLimiter<T>) : toQuota(rate)))
  const spare = before.map(limiter => windowOf(limiter)).filter(window => !window.isShared)
  return quotas.map(quota => {
    if (windowOf(quota)) return quota
    const { limit, per } = quota
    const at = spare.findIndex(window => window.per === per)
    const other = spare.findIndex(window => quotas.every(each => each.per !== window.per))
    const [window = new SlidingWindow()] = at < 0 && other < 0 ? [] : spare.splice(at < 0 ? other : at, 1)
    window.limit = limit
    window.per = per
    return Object.freeze(Object.assign(quota, { [WINDOW]: window }))
  })
}

/** Every limiter has one, and a mere rate has none. */
export function windowOf(limiter: unknown): SlidingWindow {
  return Object(limiter)[WINDOW]
}

/** A pause that the sink has asked for, with `retryAfter`. */
export class Hold {
  readonly #clock = new Clock(() => (this.#until = 0))
  #until = 0

  extend(ms: number): void {
    const until = this.#clock.now() + ms
    this.#until = Math.max(this.#until, until)
  }

  /** Milliseconds. */
  get left(): number {
    const now = this.#until && this.#clock.now()
    return Math.max(this.#until - now, 0)
  }
}

/** Admits no more than `limit` in any `per` milliseconds. First come, first served. */
class SlidingWindow {
  limit = 0
  per = 0
  /** Whether several batchers may draw on it, so that none of them may change it. */
  isShared = false
  /** Batchers that share a quota share a sink, so when it asks one of them to wait, all do. */
  readonly hold: Hold = new Hold()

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
