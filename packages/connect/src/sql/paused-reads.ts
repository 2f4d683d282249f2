import type { Lease } from './transaction.js'

/** In milliseconds: how long every read must have stood still before a write stops waiting for a connection. */
const DEADLOCK_AFTER = 5000
const CHECK_EVERY = 250

/** For each pool, the reads that hold a connection and wait for their consumer. */
const pausedReads = new WeakMap<object, Set<{ since: number }>>()

/** Passes on the batches of a read that holds one of the pool's connections. */
export async function* trackingPauses<T>(pool: object, batches: AsyncIterable<T>): AsyncGenerator<T> {
  const paused = pausedReads.get(pool) ?? new Set()
  pausedReads.set(pool, paused)
  for await (const batch of batches) {
    const pause = { since: Date.now() }
    paused.add(pause)
    try {
      yield batch
    } finally {
      paused.delete(pause)
    }
  }
}

/**
 * Reads that feed writers on their own pool can take all its connections, and then each side waits for the other.
 * This is `leasing`, unless that happens. `option` is the driver's name for `size`, the most connections of the pool.
 */
export function unlessDeadlocked<Connection>(
  leasing: Promise<Lease<Connection>>,
  { pool, option, size }: { pool: object; option: string; size: number },
): Promise<Lease<Connection>> {
  return new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      const stuck = [...(pausedReads.get(pool) ?? [])].filter(
        ({ since }) => Date.now() - since >= DEADLOCK_AFTER,
      )
      if (stuck.length < size) return
      clearInterval(timer)
      reject(
        new Error(
          `The pool is too small (${option}: ${size}): reads hold every connection, and none is left to write on. ` +
            `Raise ${option} above the number of reads at once, or give the writer a pool of its own`,
        ),
      )
      leasing.then(({ release }) => release(), reject)
    }, CHECK_EVERY).unref()
    leasing.then(resolve, reject).finally(() => clearInterval(timer))
  })
}
