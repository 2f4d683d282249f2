import { count, optional } from '../support/checks.js'
import type { DeliveryOptions } from './policy.js'
import { type RateLimiter, rateLimiter } from './rate.js'

/** The settings that may change while the work runs. Each part reads them from here whenever it needs them. */
export class Tuning<T> {
  size: number
  concurrency: number
  rate: RateLimiter<T> | undefined

  constructor(size: number, { concurrency, rate }: DeliveryOptions<T>) {
    this.size = size
    this.concurrency = optional('concurrency', concurrency, count) ?? 1
    this.rate = rate === undefined ? undefined : rateLimiter(rate)
  }
}
