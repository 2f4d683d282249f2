import { lostTransaction, NESTED } from '../sql/transaction.js'
import type { Sqlite } from './database.js'

/** Undefined if the driver does not say. */
export function isInTransaction(db: Sqlite): boolean | undefined {
  const { inTransaction, isTransaction = inTransaction } = Object(db)
  return isTransaction
}

/** A savepoint is a transaction of its own, or part of the caller's. Nothing else runs meanwhile. */
export function atomically(db: Sqlite, work: () => void): void {
  const isTransaction = isInTransaction(db)
  db.exec(NESTED.begin)
  try {
    work()
    db.exec(NESTED.commit)
  } catch (error) {
    try {
      db.exec(isTransaction === false ? 'ROLLBACK' : NESTED.undo.join(';'))
    } catch {
      // Some errors roll everything back by themselves.
      if (isTransaction) throw lostTransaction(error)
    }
    throw error
  }
}

/** Does `work` in a transaction of its own, and rolls it back. */
export function tentatively(db: Sqlite, work: () => void): void {
  db.exec('BEGIN')
  try {
    work()
  } finally {
    if (isInTransaction(db)) db.exec('ROLLBACK')
  }
}
