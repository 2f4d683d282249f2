import { Redis, type RedisOptions } from 'ioredis'
import { ActiveList } from './active-list.js'

const DEFAULT_URL = 'redis://127.0.0.1:6379'
/** Milliseconds between two pings. */
const PING_INTERVAL = 250
/** How long the first connection may take. */
const CONNECT_TIMEOUT = 5000

function parse(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined
  if (parsed?.host && /^rediss?:$/.test(parsed.protocol) && /^(\/\d*)?$/.test(parsed.pathname)) return parsed
  // Not shown, as it may hold a password.
  throw new TypeError(
    'redis must be a URL such as redis://:password@host:6379/0, with any special characters escaped',
  )
}

const isOfSelect = (error: Error): boolean => Object(error).command?.name === 'select'

/** What a node of a Redis Cluster answers when it does not hold all the keys of a queue. */
const CLUSTER_REPLY = /^(CROSSSLOT|MOVED|CLUSTERDOWN)\b/

/** Gives an error that names the cause, if the given one comes from a Redis Cluster. */
export function clusterError(cause: Error): Error | undefined {
  if (!CLUSTER_REPLY.test(cause?.message)) return undefined
  return new Error(`This Redis is part of a cluster, and a queue needs a single server: ${cause.message}`, {
    cause,
  })
}

/** The connection to Redis. Calls wait through a short outage, and fail in a long one. */
export class Connection {
  readonly redis: RedisClient

  readonly #host: string
  readonly #watchers = new ActiveList<(error: Error) => void>()
  readonly #pingTimer: NodeJS.Timeout
  #down: Error | undefined
  #everReady = false
  #lastError: string | undefined

  constructor(given: string | undefined, reconnectFor: number) {
    const url = given ?? (process.env.REDIS_URL || DEFAULT_URL)
    this.#host = parse(url).host
    this.redis = new RedisClient(url, {
      maxRetriesPerRequest: null,
      retryStrategy: () => PING_INTERVAL,
      disconnectTimeout: 100,
    }).keepToDatabase()
    this.redis.on('ready', () => {
      this.#everReady = true
    })
    this.redis.on('error', (error: NodeJS.ErrnoException) => {
      // Only the message: the error itself may carry the command that sent the password.
      this.#lastError = error.message || error.code
      if (isOfSelect(error))
        this.#lastError = `it refuses database ${this.redis.options.db} (${error.message})`
      if (!this.#everReady) this.#fail()
    })

    // Pings also find a server that has frozen. Intervals are counted, so a busy process does not blame Redis.
    let unanswered = 0
    const onPong = (): void => {
      unanswered = 0
      this.#down = this.#lastError = undefined
    }
    this.#pingTimer = setInterval(() => {
      if (!unanswered++) this.redis.ping().then(onPong, () => (unanswered = 0))
      else if (unanswered * PING_INTERVAL > (this.#everReady ? reconnectFor : CONNECT_TIMEOUT)) this.#fail()
    }, PING_INTERVAL)
  }

  /** Calls `onLoss` if Redis is lost. Returns the function that calls it off. */
  watch(onLoss: (error: Error) => void): () => void {
    if (!this.#down) return this.#watchers.add(onLoss)
    onLoss(this.#down)
    return () => {}
  }

  /** Runs some commands. If it rejects for a loss, they may still be carried out when Redis is back. */
  guard<R>(commands: () => Promise<R>): Promise<R> {
    return new Promise((resolve, reject) => {
      const unwatch = this.watch(reject)
      if (!this.#down)
        commands()
          .then(resolve, error => reject(clusterError(error) ?? error))
          .then(unwatch)
    })
  }

  close(): void {
    clearInterval(this.#pingTimer)
    this.redis.disconnectForGood()
    this.#fail(new Error('The queue is closed'))
  }

  #unreachable(): Error {
    const message = `Cannot reach Redis at ${this.#host}: ${this.#lastError ?? 'it does not answer'}`
    return Object.assign(new Error(message), { outage: true })
  }

  #fail(error: Error = this.#unreachable()): void {
    this.#down = error
    for (const onLoss of this.#watchers.members.splice(0)) onLoss(error)
  }
}

/** Errors of a client reach callers through `Connection`. */
export function ignoreError(): void {}

/**
 * A client that can be ended for good, with the copies that BullMQ makes of it to wait on. Closing such a copy in an
 * outage is not enough: BullMQ's watchdog connects it again, and it would keep the process alive.
 */
class RedisClient extends Redis {
  readonly #copies = new Set<RedisClient>()
  // Not a #field, since the constructor of Redis calls `connect` before those exist.
  private isEnded = false

  /** If the server refuses the URL's database, ioredis would go on in database 0. This client connects again. */
  keepToDatabase(): this {
    return this.on('error', error => isOfSelect(error) && this.disconnect(true))
  }

  override connect(...args: Parameters<Redis['connect']>): Promise<void> {
    // BullMQ knows this message as a fault of the connection.
    return this.isEnded ? Promise.reject(new Error('Connection is closed.')) : super.connect(...args)
  }

  /** The type that ioredis declares follows `replyMapping`, which no copy changes. */
  override duplicate(override?: Partial<RedisOptions>): never {
    const copy = new RedisClient({ ...this.options, ...override, replyMapping: 'legacy' })
    this.#copies.add(copy.keepToDatabase())
    return copy as never
  }

  /** Returns what `make` returns, and the function that ends the copies which it has made. */
  trackCopies<T>(make: () => T): [made: T, endCopies: () => void] {
    const before = this.#copies.size
    const made = make()
    const copies = [...this.#copies].slice(before)
    const endCopies = (): void => {
      for (const copy of copies) if (this.#copies.delete(copy)) copy.disconnectForGood()
    }
    return [made, endCopies]
  }

  disconnectForGood(): void {
    this.isEnded = true
    this.disconnect()
    for (const copy of this.#copies) copy.disconnectForGood()
  }
}
