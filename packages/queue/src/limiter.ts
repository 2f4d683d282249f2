import { rateLimiter } from '@batch/core'
import { invalid } from '@batch/core/internal'
import type { RateLimiterOptions } from 'bullmq'

/** Shorter windows would lose too much to the time that it takes to wake. */
const SHORTEST_WINDOW = 10

/**
 * BullMQ counts in fixed windows, which lets twice the rate through around an edge. Small windows spread the starts
 * out, so that the rate holds in every sliding window. It has one limiter, so the slowest of a list sets the pace.
 */
export function toLimiter(rate: string | readonly string[]): RateLimiterOptions | undefined {
  const quotas = [rate]
    .flat()
    .map(each => rateLimiter(typeof each === 'string' ? each : invalid('rate', "text such as '10/s'", each)))
  if (!quotas.length) return undefined
  const most = Math.min(...quotas.map(({ limit, per }) => Math.ceil((limit * SHORTEST_WINDOW) / per)))
  const max = quotas.every(({ limit }) => limit >= 2 * most) ? most : 1
  // Any stretch of time touches one window more than fits in it, unless each has a single start.
  const durations = quotas.map(({ limit, per }) => per / (max > 1 ? Math.floor(limit / max) - 1 : limit))
  // Redis may end a window up to a millisecond early.
  return { max, duration: Math.ceil(Math.max(...durations)) + 1 }
}
