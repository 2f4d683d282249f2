import { callback, invalid } from '../support/checks.js'
import { type Duration, toMilliseconds } from '../support/units.js'
import { SlidingWindow } from './sliding-window.js'

/** `'10/s'`, `'600/m'`, `'5/100ms'`, or the same in full. It holds in every sliding window, retries included. */
export type Rate<T = unknown> =
  | string
  | {
      limit: number
      per: Duration
      /** What a batch takes from `limit`, for quotas in items or points. Default 1. */
      cost?: (items: readonly T[]) => number
      /**
       * From when an attempt counts for `per`. Default `'start'`. With `'end'` the rate also holds as the server
       * sees it, however unevenly the network delays requests, and the time that they take lowers the throughput.
       */
      countFrom?: 'start' | 'end'
    }

/** A rate that several batchers draw on together. */
export interface RateLimiter<T = unknown> {
  readonly limit: number
  /** Milliseconds. */
  readonly per: number
  readonly cost: (items: readonly T[]) => number
  readonly countFrom: 'start' | 'end'
}

/** Registered, so that a limiter works in both the `import` and the `require` copy of this package. */
const WINDOW = Symbol.for('@batch/core window')

const FORMS = "a rate such as '10/s' or '600/m', { limit, per }, or a rateLimiter()"

/** Checks a rate, and gives it in full. */
function toQuota<T>(rate: Rate<T>): RateLimiter<T> {
  if (typeof rate === 'string') {
    const [, limit, amount = '1', unit] =
      /^([1-9]\d*)\/(\d*\.?\d+)?(ms|s|m|h)$/.exec(rate) ?? invalid('rate', FORMS, rate)
    return toQuota({ limit: Number(limit), per: `${amount}${unit}` })
  }
  if (typeof rate !== 'object' || !rate) invalid('rate', FORMS, rate)
  const { limit, cost = () => 1, countFrom = 'start' } = rate
  const per = toMilliseconds('rate.per', rate.per)
  if (!(per > 0 && per < Infinity)) invalid('rate.per', 'more than 0, and finite', rate.per)
  if (!(typeof limit === 'number' && (rate.cost ? limit > 0 : limit >= 1))) {
    invalid('rate.limit', 'a number, 1 or more', limit)
  }
  if (countFrom !== 'start' && countFrom !== 'end') invalid('rate.countFrom', "'start' or 'end'", countFrom)
  return { limit, per, cost: callback('rate.cost', cost), countFrom }
}

/** Makes a limiter to pass as the `rate` of several batchers that share one quota. */
export function rateLimiter<T = unknown>(rate: Rate<T>): RateLimiter<T> {
  if (Object(rate)[WINDOW]) return rate as RateLimiter<T>
  const quota = toQuota(rate)
  return Object.freeze({ ...quota, [WINDOW]: new SlidingWindow(quota.limit, quota.per) })
}

export function windowOf<T>(limiter: RateLimiter<T>): SlidingWindow {
  return Reflect.get(limiter, WINDOW)
}
