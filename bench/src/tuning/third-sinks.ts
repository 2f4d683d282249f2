import type { Sink } from './server.js'

/** Sinks whose errors mislead: they do not say that the settings are to blame, or seem to ask for bigger batches. */
export const thirdSinks: Record<string, Sink> = {
  gateway: {
    about: 'Workers behind a gateway that answers 504 after 150 ms, or twice what 100 items take; `retry: 5`',
    create(server) {
      const limit = Math.max(150, 2 * server.cost(100))
      server.workers = server.random.whole(4, 16)
      return {
        options: { retry: 5 },
        handle: count =>
          new Promise((resolve, reject) => {
            server.work(server.cost(count)).then(resolve)
            server.clock.sleep(limit).then(() => reject({ message: 'Gateway Timeout' }))
          }),
      }
    },
  },
  crashes: {
    about: 'Workers, and 500 above 500 items; `retry: 5`',
    create(server) {
      server.workers = server.random.whole(2, 12)
      return {
        options: { retry: 5 },
        handle: count => (count > 500 ? server.refuse({}) : server.work(server.cost(count))),
      }
    },
  },
  'false-quota': {
    about: 'As `superlinear`, and 429 with a short `retryAfter` for one request in twenty; `retry: 5`',
    create(server) {
      const best = server.random.between(200, 2000)
      server.workers = server.random.whole(2, 12)
      return {
        options: { retry: 5 },
        handle: count =>
          server.random.next() < 0.05
            ? server.refuse({ overloaded: true, retryAfter: 50 })
            : server.work(server.cost(count) + server.fixed * (count / best) ** 2),
      }
    },
  },
  'small-bucket': {
    about: '429 above 6,000 items a second, by a token bucket that holds 600',
    create(server) {
      let [tokens, filled] = [600, 0]
      return {
        handle(count) {
          const { now } = server.clock
          tokens = Math.min(tokens + (now - filled) * 6, 600)
          filled = now
          if (count > tokens) return server.refuse({ overloaded: true })
          tokens -= count
          return server.work(server.cost(count))
        },
      }
    },
  },
}
