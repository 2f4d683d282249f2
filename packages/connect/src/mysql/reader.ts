import { Readable } from 'node:stream'
import { batches } from '@batch/core'
import type { Connection, FieldPacket, Pool, QueryOptions as Statement } from 'mysql2'
import type { Row } from '../reading.js'
import { fromJson, noteJsonScalar } from '../sql/json-columns.js'
import { trackingPauses } from '../sql/paused-reads.js'
import { type Query, type QueryOptions, RowShape, toQuery } from '../sql/query.js'
import { isPool, lease, type Mysql, streaming, toCallbackApi } from './lease.js'
import { defaultCast, exactCast } from './values.js'

const JSON_TYPE = 245
const holdsJson = (field: FieldPacket): boolean =>
  field.columnType === JSON_TYPE || field.extendedFormat === 'json'

/** The driver's own stream cannot tell which of a procedure's results a row belongs to, and so what its names are. */
function streamRows(connection: Connection, statement: Statement, parsesJson: boolean): Readable {
  const rows = new Readable({ objectMode: true, read: () => connection.resume() })
  let shape = new RowShape([])
  let jsonNames: string[] = []

  function toRow(values: unknown[]): Row {
    const row = shape.toRow(values)
    for (const name of jsonNames) {
      const text = row[name]
      if (typeof text !== 'string') continue
      row[name] = fromJson(text)
      noteJsonScalar(row, name, text)
    }
    return row
  }

  const command = connection.execute(statement)
  command.on('fields', (fields: FieldPacket[] = []) => {
    shape = new RowShape(fields.map(field => field.name))
    jsonNames = shape.names.filter((_, at) => parsesJson && holdsJson(fields[at] as FieldPacket))
  })
  command.on('result', (result: unknown) => {
    try {
      if (!rows.destroyed && !rows.push(Array.isArray(result) ? toRow(result) : result)) connection.pause()
    } catch (error) {
      rows.destroy(error as Error)
    }
  })
  command.on('error', error => rows.destroy(error))
  command.on('end', () => rows.push(null))
  return rows
}

async function* read(db: Pool | Connection, { sql, values, size, exact }: Query): AsyncGenerator<Row[]> {
  const { connection, release } = await lease(db)
  let whole = false
  let rows: Readable | undefined
  const onError = (error: Error): unknown => rows?.destroy(error)
  // The driver tells the connection of its loss, and leaves the query waiting.
  connection.on('error', onError)
  streaming.add(connection)
  try {
    const { nestTables, jsonStrings, typeCast } = connection.config
    // Only a whole row can remember that its string or null was JSON.
    const parsesJson = !exact && !nestTables && !jsonStrings && typeof typeCast !== 'function'
    const statement = {
      ...expandLists(sql, values),
      supportBigNumbers: true,
      bigNumberStrings: true,
      // As arrays, two columns of one name both arrive.
      rowsAsArray: !nestTables,
      typeCast: exact ? exactCast : defaultCast(connection.config, parsesJson),
    }
    rows = streamRows(connection, statement, parsesJson)
    yield* trackingPauses(db, batches<Row>(rows, { size }))
    whole = true
    // Each length of a list makes another statement, and the server has room for only so many.
    if (statement.sql !== sql) connection.unprepare(statement as never)
  } finally {
    streaming.delete(connection)
    connection.off('error', onError)
    rows?.destroy()
    // Only closing a connection stops its rows. The caller's own has to read and discard them.
    if (whole || !isPool(db)) connection.resume()
    release(!whole)
  }
}

/** Streams a query's result as batches of rows. Leaving the loop stops a pool's query; a single connection discards the rest. */
export function readMysql<T = Row>(
  pool: Mysql,
  sql: string,
  options: QueryOptions = {},
): AsyncGenerator<T[]> {
  return read(toCallbackApi(pool), toQuery(sql, options)) as AsyncGenerator<T[]>
}

/** Placeholders, and the strings, names and comments in which a question mark is none. */
const TOKENS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|\/\*(?!!).*?\*\/|(?:#|--\s)[^\n]*|\?/gs
const WITHIN_IN = /\bIN\s*\((?!\s*SELECT\b)([^()]*,)?\s*$/i

/** A prepared statement would take an array for JSON text. Within `IN (…)`, each item gets its own placeholder. */
function expandLists(sql: string, given: readonly unknown[]): { sql: string; values: unknown[] } {
  const values: unknown[] = []
  const waiting = [...given]

  function placeholder(item: unknown): string {
    if (Array.isArray(item)) return `(${item.map(placeholder)})`
    values.push(item)
    // The driver sends a bigint as text, which the server may compare as a double.
    return typeof item === 'bigint' ? 'CAST(? AS DECIMAL(65))' : '?'
  }

  const expanded = sql.replace(TOKENS, (token, at: number) => {
    if (token !== '?' || !waiting.length) return token
    const value = waiting.shift()
    if (Array.isArray(value) && WITHIN_IN.test(sql.slice(0, at)))
      return value.length ? `${value.map(placeholder)}` : 'SELECT NULL FROM DUAL WHERE FALSE'
    values.push(value)
    return token
  })
  return { sql: expanded, values: [...values, ...waiting] }
}
