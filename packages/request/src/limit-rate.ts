import type { DeliveryOptions, Handler } from '@batch/core'
import { type Hooks, invalid, toPolicy } from '@batch/core/internal'
import { type Rate, type RateLimiter, rateLimiter, windowOf } from './rate.js'

interface Limited<T> {
  handler: Handler<T>
  hooks: Pick<Hooks<T>, 'gate' | 'when' | 'bisect'>
}

/** A batch may grow to this while it waits, so it is halved until its parts fit. */
class TooCostly extends RangeError {}

function costOf<T>(items: readonly T[], { cost, limit }: RateLimiter<T>): number {
  const points = cost(items)
  if (!(typeof points === 'number' && points >= 0)) invalid('rate.cost(items)', 'a number, 0 or more', points)
  if (points > limit)
    throw new TooCostly(`A batch costs ${points}, more than the whole rate.limit of ${limit}`)
  return points
}

/** The handler and the hooks to give a dispatcher with these options, so that its attempts keep to the rate. */
export function limitRate<T>(
  handler: Handler<T>,
  rate: Rate<T> | undefined,
  options: DeliveryOptions<T>,
): Limited<T> {
  if (rate === undefined) return { handler, hooks: {} }
  const limiter = rateLimiter(rate)
  const window = windowOf(limiter)
  const { when, bisect } = toPolicy(options)
  const refusals = new WeakSet<object>()
  // The gate's last yes is followed at once by the call of the handler.
  let reserved = 0
  /** A batch whose cost is invalid or over the limit is let through the gate, to fail in place of the handler. */
  let refusal: [error: unknown] | undefined

  return {
    hooks: {
      gate(items) {
        try {
          refusal = undefined
          reserved = costOf(items, limiter)
        } catch (error) {
          refusal = [error]
          refusals.add(Object(error))
          return undefined
        }
        return window.reserve(reserved)
      },
      when: error => !refusals.has(error as object) && when(error),
      bisect: error => error instanceof TooCostly || !!bisect?.(error),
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
