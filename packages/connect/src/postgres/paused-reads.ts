import type { Pool } from 'pg'

/** In milliseconds: how long every read must have stood still before a write stops waiting for a connection. */
const PATIENCE = 5000
const LOOK_EVERY = 250

/** For each pool, the reads that hold a connection and wait for their consumer. */
const pausedReads = new WeakMap<object, Set<{ since: number }>>()

/** Passes on the batches of a read that holds one of the pool's connections. */
export async function* notingPauses<T>(pool: object, batches: AsyncIterable<T>): AsyncGenerator<T> {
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
 * This calls `onStuck` if so, until the result is called.
 */
export function watchForDeadlock(pool: Pool, onStuck: (error: Error) => void): () => void {
  const timer = setInterval(() => {
    const { max } = pool.options
    const stuck = [...(pausedReads.get(pool) ?? [])].filter(({ since }) => Date.now() - since >= PATIENCE)
    if (stuck.length < max) return
    clearInterval(timer)
    onStuck(
      new Error(
        `The pool is too small (max: ${max}): reads hold every connection, and none is left to write on. ` +
          'Raise max above the number of reads at once, or give the writer a pool of its own',
      ),
    )
  }, LOOK_EVERY).unref()
  return () => clearInterval(timer)
}
