import type { Sqlite } from './database.js'
import { isRowsFault } from './faults.js'
import { atomically, tentatively } from './transaction.js'

/** Each trial finds one more generation below a bad row, and costs as much as the whole batch. */
const MOST_TRIALS = 32

/**
 * Finds the bad rows of a batch, by position, in trials that leave nothing stored. It is for a table that refers to
 * itself, where plain halving would blame a row whose parent is in a later half. The result may be incomplete.
 */
export function findBadRows<T>(
  db: Sqlite,
  items: readonly T[],
  { write, checkParents }: Record<'write' | 'checkParents', (item: T) => void>,
): Map<number, unknown> {
  const errors = new Map<number, unknown>()

  function sift(step: (item: T) => void): void {
    for (const [at, item] of items.entries()) {
      try {
        if (!errors.has(at)) step(item)
      } catch (error) {
        if (!isRowsFault(error)) throw error
        errors.set(at, error)
      }
    }
  }

  for (let trial = 0, before = -1; trial < MOST_TRIALS && errors.size > before; trial++) {
    before = errors.size
    tentatively(db, () => {
      sift(item => atomically(db, () => write(item)))
      sift(checkParents)
    })
  }
  return errors
}
