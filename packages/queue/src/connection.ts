import { Redis, type RedisOptions } from 'ioredis'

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
