import { invalid } from '@batch/core/internal'
import { type Fault, RowError } from '../errors.js'
import { lostTransaction, NESTED } from '../sql/transaction.js'

/** What a `Database` of better-sqlite3 and a `DatabaseSync` of `node:sqlite` have in common. */
export interface Sqlite {
  exec(sql: string): unknown
  prepare(sql: string): unknown
}

export interface Statement {
  run(...values: unknown[]): { changes: number | bigint }
  all(...values: unknown[]): unknown[]
  iterate(...values: unknown[]): Iterable<object>
  columns(): { name: string; type: string | null }[]
  reader?: boolean
  raw?(on: boolean): unknown
  setReturnArrays?(on: boolean): unknown
  safeIntegers?(on: boolean): unknown
  setReadBigInts?(on: boolean): unknown
}

export function checkDatabase(db: Sqlite): void {
  if (typeof db?.prepare !== 'function') invalid('db', 'a database of better-sqlite3 or node:sqlite', db)
}

export const prepare = (db: Sqlite, sql: string): Statement => db.prepare(sql) as Statement

/** better-sqlite3 names its errors, and `node:sqlite` numbers them. */
const CODES: [Fault, RegExp, number[]][] = [
  ['data', /^SQLITE_(TOOBIG|CONSTRAINT|MISMATCH)/, [18, 19, 20]],
  ['passing', /^SQLITE_(BUSY|LOCKED)/, [5, 6]],
  ['blocked', /^SQLITE_FULL/, [13]],
]

export function faultOf(error: unknown): Fault {
  if (error instanceof RowError) return 'data'
  const { code, errcode } = Object(error)
  return (
    CODES.find(([, names, numbers]) => names.test(code) || numbers.includes(errcode & 0xff))?.[0] ?? 'lasting'
  )
}

export const isDataFault = (error: unknown): boolean => faultOf(error) === 'data'

export function isInTransaction(db: Sqlite): boolean {
  const { inTransaction, isTransaction = inTransaction } = Object(db)
  if (isTransaction !== undefined) return isTransaction
  // Before Node 22.16, `node:sqlite` tells only by refusing to begin another.
  try {
    db.exec('BEGIN; ROLLBACK')
    return false
  } catch {
    return true
  }
}

/** A savepoint is a transaction of its own, or part of the caller's. Nothing else runs meanwhile. */
export function atomically<T>(db: Sqlite, work: () => T): T {
  const isTransaction = isInTransaction(db)
  db.exec(NESTED.begin)
  try {
    const result = work()
    db.exec(NESTED.commit)
    return result
  } catch (error) {
    try {
      db.exec(isTransaction ? NESTED.undo.join(';') : 'ROLLBACK')
    } catch {
      // Some errors roll everything back by themselves.
      if (isTransaction) throw lostTransaction(error)
    }
    throw error
  }
}

/** Does `work` in a transaction of its own, and rolls it back. */
export function withRollback<T>(db: Sqlite, work: () => T): T {
  db.exec('BEGIN')
  try {
    return work()
  } finally {
    if (isInTransaction(db)) db.exec('ROLLBACK')
  }
}
