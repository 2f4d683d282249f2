import { rateLimiter } from '@batch/core'
import { invalid } from '@batch/core/internal'
import type { RateLimiterOptions } from 'bullmq'

/** Shorter windows would lose too much to the time that it takes to wake. */
const SHORTEST_WINDOW = 10

/**
 * BullMQ counts in fixed windows, which lets twice the rate through around an edge. Small windows spread the starts
 * out, so that the rate holds in every sliding window.
 */
export function toLimiter(rate: string): RateLimiterOptions {
  const { limit, per } = rateLimiter(
    typeof rate === 'string' ? rate : invalid('rate', "text such as '10/s'", rate),
  )
  const max = Math.ceil((limit * SHORTEST_WINDOW) / per)
  // Any stretch of time touches one window more than fits in it, unless each has a single start.
  const windows = Math.floor(limit / max) - 1
  const [starts, duration] = max > 1 && windows > 0 ? [max, per / windows] : [1, per / limit]
  // Redis may end a window up to a millisecond early.
  return { max: starts, duration: Math.ceil(duration) + 1 }
}
