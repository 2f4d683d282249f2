import { batches } from '@batch/core'
import type { Row } from '../reading.js'
import { noteJsonScalar } from '../sql/json-columns.js'
import { type Query, type QueryOptions, RowShape, toQuery } from '../sql/query.js'
import { checkDatabase, prepare, type Sqlite } from './database.js'
import { isJsonType, reviver, toStored } from './values.js'

async function* read(db: Sqlite, { sql, values, size, exact }: Query): AsyncGenerator<Row[]> {
  const statement = prepare(db, sql)
  statement.safeIntegers?.(true)
  statement.setReadBigInts?.(true)
  const declared = statement.columns()
  // In an object, one of two columns with the same name would be lost.
  statement.raw?.(true)
  statement.setReturnArrays?.(true)
  const shape = new RowShape(declared.map(({ name }) => name))
  const columns = shape.names.map((name, at) => {
    const type = exact ? null : (declared[at]?.type ?? null)
    return { at, name, revive: reviver(type), holdsJson: isJsonType(type) }
  })

  function toRow(stored: object): Row {
    if (!Array.isArray(stored)) throw new Error('Reading needs better-sqlite3, or the node:sqlite of Node 24')
    const row = shape.blankRow()
    for (const { at, name, revive, holdsJson } of columns) {
      const value: unknown = stored[at]
      row[name] = revive(value)
      if (holdsJson && typeof value === 'string') noteJsonScalar(row, name, value)
    }
    return row
  }

  const result = statement.iterate(...values.map((value, at) => toStored(value, `values[${at}]`)))
  for await (const batch of batches(result, { size })) yield batch.map(toRow)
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
