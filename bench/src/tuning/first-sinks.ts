import type { Behaviour, Server, Sink } from './server.js'

/** The sinks that the tuner was developed against. */
export const firstSinks: Record<string, Sink> = {
  unlimited: {
    about: 'A fixed cost plus a cost per item, any number at once',
    create: server => ({ handle: count => server.work(server.cost(count)) }),
  },
  serial: {
    about: 'The same costs, one request at a time',
    create: server => pool(server, 1),
  },
  workers: {
    about: '2 to 12 workers and a queue',
    create: server => pool(server, server.random.whole(2, 12)),
  },
  'too-many': {
    about: '429 above 2 to 20 requests at once',
    create(server) {
      const most = server.random.whole(2, 20)
      return {
        handle: count =>
          server.busy < most ? server.work(server.cost(count)) : server.refuse({ overloaded: true }),
      }
    },
  },
  'too-large': {
    about: 'Workers, and 413 above 50 to 3,000 items',
    create(server) {
      const most = server.random.whole(50, 3000)
      const { handle } = pool(server, server.random.whole(2, 12))
      return { handle: count => (count > most ? server.refuse({ tooLarge: true }) : handle(count)) }
    },
  },
  timeout: {
    about: 'Workers, and a `timeout` of 3 to 12 times what 100 items take',
    create(server) {
      const timeout = Math.round(server.cost(100) * server.random.between(3, 12))
      return { ...pool(server, server.random.whole(2, 12)), options: { timeout } }
    },
  },
  quota: {
    about: 'Workers, and 429 above 2 to 20 requests in a second',
    create: server => quota(server, false),
  },
  'quota-told': {
    about: 'The same, with `retryAfter`',
    create: server => quota(server, true),
  },
  noisy: {
    about: 'Workers whose latency varies by 30 to 60%',
    create(server) {
      const deviation = server.random.between(0.3, 0.6)
      server.workers = server.random.whole(2, 12)
      return { handle: count => server.work(server.cost(count) * server.random.noise(deviation)) }
    },
  },
  falls: {
    about: 'Workers fall to a quarter midway',
    create(server) {
      const few = server.random.whole(2, 5)
      return changing(server, few * 4, few, false)
    },
  },
  rises: {
    about: 'Workers rise fourfold midway',
    create(server) {
      const few = server.random.whole(2, 5)
      return changing(server, few, few * 4, false)
    },
  },
  'limit-falls': {
    about: 'The limit for 429 falls to a quarter midway',
    create(server) {
      const few = server.random.whole(2, 5)
      return changing(server, few * 4, few, true)
    },
  },
  'limit-rises': {
    about: 'The limit for 429 rises fourfold midway',
    create(server) {
      const few = server.random.whole(2, 5)
      return changing(server, few, few * 4, true)
    },
  },
}

function pool(server: Server, workers: number): Behaviour {
  server.workers = workers
  return { handle: count => server.work(server.cost(count)) }
}

function quota(server: Server, tellsWhen: boolean): Behaviour {
  const most = server.random.whole(2, 20)
  const { handle } = pool(server, server.random.whole(2, 12))
  let [renewal, used] = [0, 0]
  return {
    handle(count) {
      const { now } = server.clock
      if (now >= renewal) [renewal, used] = [now - (now % 1000) + 1000, 0]
      if (used++ < most) return handle(count)
      return server.refuse({ overloaded: true, ...(tellsWhen && { retryAfter: renewal - now }) })
    },
  }
}

function changing(server: Server, before: number, after: number, refuses: boolean): Behaviour {
  return {
    handle(count) {
      server.workers = server.progress < 0.5 ? before : after
      if (refuses && server.busy >= server.workers) return server.refuse({ overloaded: true })
      return server.work(server.cost(count))
    },
  }
}
