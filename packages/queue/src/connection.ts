import { Redis, type RedisOptions } from 'ioredis'
import { Roster } from './roster.js'

const DEFAULT_URL = 'redis://127.0.0.1:6379'
/** Milliseconds between two pings. */
const PULSE = 250
/** How long the first connection may take. */
const FIRST_WAIT = 5000

function parse(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined
  if (parsed?.host && /^rediss?:$/.test(parsed.protocol) && /^(\/\d*)?$/.test(parsed.pathname)) return parsed
  // Not shown, as it may hold a password.
  throw new TypeError(
    'redis must be a URL such as redis://:password@host:6379/0, with any special characters escaped',
  )
}

/** The connection to Redis. Calls wait through a short outage, and fail in a long one. */
export class Link {
  readonly redis: Connection

  readonly #host: string
  readonly #watchers = new Roster<(error: Error) => void>()
  readonly #pulse: NodeJS.Timeout
  #down: Error | undefined
  #everReady = false
  #trouble: string | undefined

  constructor(given: string | undefined, patience: number) {
    const url = given ?? (process.env.REDIS_URL || DEFAULT_URL)
    this.#host = parse(url).host
    this.redis = new Connection(url, {
      maxRetriesPerRequest: null,
      retryStrategy: () => PULSE,
      disconnectTimeout: 100,
    })
    this.redis.on('ready', () => {
      this.#everReady = true
    })
    this.redis.on('error', (error: NodeJS.ErrnoException) => {
      // Only the message: the error itself may carry the command that sent the password.
      this.#trouble = error.message || error.code
      if (!this.#everReady) this.#fail()
    })

    // Pings also find a server that has frozen. Beats are counted, so a busy process does not blame Redis.
    let unanswered = 0
    const heard = (): void => {
      unanswered = 0
      this.#down = this.#trouble = undefined
    }
    this.#pulse = setInterval(() => {
      if (!unanswered++) this.redis.ping().then(heard, () => (unanswered = 0))
      else if (unanswered * PULSE > (this.#everReady ? patience : FIRST_WAIT)) this.#fail()
    }, PULSE)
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
      if (!this.#down) commands().then(resolve, reject).then(unwatch)
    })
  }

  close(): void {
    clearInterval(this.#pulse)
    this.redis.retire()
    this.#fail(new Error('The queue is closed'))
  }

  #fail(
    error: Error = new Error(`Cannot reach Redis at ${this.#host}: ${this.#trouble ?? 'it does not answer'}`),
  ): void {
    this.#down = error
    for (const onLoss of this.#watchers.members.splice(0)) onLoss(error)
  }
}

/** Errors of a connection reach callers through the link. */
export function leaveToLink(): void {}

/**
 * A client that can be ended for good, with the copies that BullMQ makes of it to wait on. Closing such a copy in an
 * outage is not enough: BullMQ's watchdog connects it again, and it would keep the process alive.
 */
export class Connection extends Redis {
  readonly #copies = new Set<Connection>()
  // Not a #field, since the constructor of Redis calls `connect` before those exist.
  private retired = false

  override connect(...args: Parameters<Redis['connect']>): Promise<void> {
    // BullMQ knows this message as a fault of the connection.
    return this.retired ? Promise.reject(new Error('Connection is closed.')) : super.connect(...args)
  }

  /** The type that ioredis declares follows `replyMapping`, which no copy changes. */
  override duplicate(override?: Partial<RedisOptions>): never {
    const copy = new Connection({ ...this.options, ...override, replyMapping: 'legacy' })
    this.#copies.add(copy.on('error', leaveToLink))
    return copy as never
  }

  /** Returns what `make` returns, and the function that retires the copies which it has made. */
  lend<T>(make: () => T): [made: T, retireCopies: () => void] {
    const before = this.#copies.size
    const made = make()
    const copies = [...this.#copies].slice(before)
    const retireCopies = (): void => {
      for (const copy of copies) if (this.#copies.delete(copy)) copy.retire()
    }
    return [made, retireCopies]
  }

  retire(): void {
    this.retired = true
    this.disconnect()
    for (const copy of this.#copies) copy.retire()
  }
}
