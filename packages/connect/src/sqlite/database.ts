import { invalid } from '@batch/core/internal'

/** What a `Database` of better-sqlite3 and a `DatabaseSync` of `node:sqlite` have in common. */
export interface Sqlite {
  exec(sql: string): unknown
  prepare(sql: string): unknown
}

export interface Statement {
  run(...values: unknown[]): unknown
  all(...values: unknown[]): unknown[]
  iterate(...values: unknown[]): Iterable<object>
  columns(): { name: string; type: string | null }[]
  raw?(on: boolean): unknown
  setReturnArrays?(on: boolean): unknown
  safeIntegers?(on: boolean): unknown
  setReadBigInts?(on: boolean): unknown
}

export function checkDatabase(db: Sqlite): void {
  if (typeof db?.prepare !== 'function') invalid('db', 'a database of better-sqlite3 or node:sqlite', db)
}

export const prepare = (db: Sqlite, sql: string): Statement => db.prepare(sql) as Statement
