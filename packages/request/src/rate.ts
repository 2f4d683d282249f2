import type { Duration, Handler } from '@batch/core'
import { callback, type Gate, invalid, toMilliseconds } from '@batch/core/internal'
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
const WINDOW = Symbol.for('@batch/request window')

const FORMS = "a rate such as '10/s' or '600/m', { limit, per }, or a rateLimiter()"

/** Checks a rate, and gives it in full. */
export function toQuota<T>(rate: Rate<T>): RateLimiter<T> {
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

function costOf<T>(items: readonly T[], limiter: RateLimiter<T>): number {
  const cost = limiter.cost(items)
  if (!(typeof cost === 'number' && cost >= 0)) invalid('rate.cost(items)', 'a number, 0 or more', cost)
  if (cost <= limiter.limit) return cost
  const message = `A batch costs ${cost}, more than the whole rate.limit of ${limiter.limit}; lower size`
  throw Object.assign(new RangeError(message), { retryable: false })
}

/** The gate and the handler to give a dispatcher, so that its attempts keep to the rate. */
export function limitRate<T>(
  handler: Handler<T>,
  rate: Rate<T> | undefined,
): { gate?: Gate<T>; handler: Handler<T> } {
  if (rate === undefined) return { handler }
  const limiter = rateLimiter(rate)
  const window = Reflect.get(limiter, WINDOW) as SlidingWindow
  // The gate's last yes is followed at once by the call of the handler.
  let reserved = 0
  /** A batch that has no fit cost is let through the gate, to fail in place of the handler. */
  let refusal: [error: unknown] | undefined

  return {
    gate(items) {
      try {
        refusal = undefined
        reserved = costOf(items, limiter)
      } catch (error) {
        refusal = [error]
        return undefined
      }
      return window.reserve(reserved)
    },
    async handler(items, context) {
      if (refusal) throw refusal[0]
      const cost = reserved
      let spent = false
      const spend = (): void => {
        if (!spent) window.spend(cost)
        spent = true
      }
      try {
        const result = handler(items, context)
        if (limiter.countFrom === 'start') spend()
        else context.signal.addEventListener('abort', spend)
        return await result
      } finally {
        spend()
      }
    },
  }
}
