import type { Sink } from './server.js'

/** Sinks that were written without reading the tuner, each with a trait that the first set lacks. */
export const secondSinks: Record<string, Sink> = {
  locks: {
    about: 'Lock contention: throughput peaks at 3 to 12 at once, then falls',
    create(server) {
      const peak = server.random.between(3, 12)
      return { handle: count => server.work(server.cost(count) * (1 + (server.busy / peak) ** 2)) }
    },
  },
  superlinear: {
    about: 'Workers whose cost grows with the square of the size, so that 200 to 2,000 is best',
    create(server) {
      const best = server.random.between(200, 2000)
      server.workers = server.random.whole(2, 12)
      return { handle: count => server.work(server.cost(count) + server.fixed * (count / best) ** 2) }
    },
  },
  spill: {
    about: 'Workers that are four times slower while over 2,000 to 20,000 items are in flight',
    create(server) {
      const memory = server.random.between(2000, 20_000)
      server.workers = server.random.whole(4, 16)
      let held = 0
      return {
        async handle(count) {
          held += count
          await server.work(server.cost(count) * (held > memory ? 4 : 1))
          held -= count
        },
      }
    },
  },
  'cold-start': {
    about: 'Functions that take 0.3 to 2 s to start, for each new one of up to 4 to 16',
    create(server) {
      const start = server.random.between(300, 2000)
      server.workers = server.random.whole(4, 16)
      let instances = 0
      return {
        handle(count) {
          const isCold = server.busy >= instances && instances < server.workers
          if (isCold) instances++
          return server.work(server.cost(count) + (isCold ? start : 0))
        },
      }
    },
  },
  pauses: {
    about: 'Workers that all stand still for a fifth of every 2 to 10 s',
    create(server) {
      const period = server.random.between(2000, 10_000)
      const awake = period * 0.8
      server.workers = server.random.whole(2, 12)
      return {
        handle: count =>
          server.work(() => {
            const phase = server.clock.now % period
            const cost = server.cost(count)
            const pauses = Math.floor((Math.min(phase, awake) + cost) / awake)
            return cost + pauses * (period - awake) - Math.max(phase - awake, 0)
          }),
      }
    },
  },
  'item-quota': {
    about: '429 above 3,000 to 30,000 items a second, by a token bucket',
    create(server) {
      const perSecond = server.random.whole(3000, 30_000)
      let [tokens, filled] = [perSecond, 0]
      return {
        handle(count) {
          const { now } = server.clock
          tokens = Math.min(tokens + ((now - filled) / 1000) * perSecond, perSecond)
          filled = now
          if (count > tokens) return server.refuse({ overloaded: true })
          tokens -= count
          return server.work(server.cost(count))
        },
      }
    },
  },
  shedding: {
    about: 'Workers, and 503 for 1 to 5% of requests whatever the load; `retry: 5`',
    create(server) {
      const share = server.random.between(0.01, 0.05)
      server.workers = server.random.whole(4, 16)
      return {
        options: { retry: 5 },
        handle: count =>
          server.random.next() < share
            ? server.refuse({ overloaded: true })
            : server.work(server.cost(count)),
      }
    },
  },
  stragglers: {
    about: 'Workers, and a heavy tail: one request in a hundred waits 20 times its fixed cost or more',
    create(server) {
      server.workers = server.random.whole(4, 16)
      const tail = (): number => Math.min(server.random.next() ** -0.66, 200) * server.fixed
      return { handle: count => server.work(server.cost(count) + tail()) }
    },
  },
  bandwidth: {
    about: 'A round trip of 50 to 300 ms, over one link that carries 5,000 to 50,000 items a second',
    create(server) {
      const roundTrip = server.random.between(50, 300)
      const perSecond = server.random.between(5000, 50_000)
      server.workers = 1
      return {
        async handle(count) {
          await server.work((count / perSecond) * 1000)
          await server.clock.sleep(roundTrip * server.random.noise(0.1))
        },
      }
    },
  },
  'short-queue': {
    about: '2 to 8 workers, 429 once as many again wait, and 413 above 500 to 5,000 items',
    create(server) {
      const most = server.random.whole(500, 5000)
      server.workers = server.random.whole(2, 8)
      let admitted = 0
      return {
        async handle(count) {
          if (count > most) return server.refuse({ tooLarge: true })
          if (admitted >= 2 * server.workers) return server.refuse({ overloaded: true })
          admitted++
          await server.work(server.cost(count))
          admitted--
        },
      }
    },
  },
}
