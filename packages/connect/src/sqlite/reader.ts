import { batches } from '@batch/core'
import type { Row } from '../reading.js'
import { convertColumn, type Query, type QueryOptions, toQuery } from '../sql/query.js'
import { checkDatabase, prepare, type Sqlite } from './database.js'
import { reviver, toStored } from './values.js'

async function* read(db: Sqlite, { sql, values, size }: Query): AsyncGenerator<Row[]> {
  const statement = prepare(db, sql)
  statement.safeIntegers?.(true)
  statement.setReadBigInts?.(true)
  const revivers = new Map(statement.columns().map(({ name, type }) => [name, reviver(type)]))
  const stored = statement.iterate(...values.map((value, at) => toStored(value, `values[${at}]`)))
  for await (const batch of batches(stored, { size })) {
    // `node:sqlite` gives objects with no prototype.
    const rows = batch.map((row): Row => ({ ...row }))
    for (const [name, revive] of revivers) convertColumn(rows, name, revive)
    yield rows
  }
}

/** Reads a query's result as batches of rows. Leaving the loop resets the statement. */
export function readSqlite<T = Row>(
  db: Sqlite,
  sql: string,
  options: QueryOptions = {},
): AsyncGenerator<T[]> {
  checkDatabase(db)
  return read(db, toQuery(sql, options)) as AsyncGenerator<T[]>
}
