import { batches } from '@batch/core'
import type { Connection, FieldPacket, Pool } from 'mysql2'
import type { Row } from '../reading.js'
import { convertColumn, type Query, type QueryOptions, toInteger, toQuery } from '../sql/query.js'
import { isPool, lease, type Mysql, streaming, unwrap } from './lease.js'

/** The type BIGINT. */
const LONGLONG = 8

async function* read(db: Pool | Connection, { sql, values, size }: Query): AsyncGenerator<Row[]> {
  const { connection, release } = await lease(db)
  let whole = false
  let lost = (_: Error): void => {}
  const onError = (error: Error): void => lost(error)
  // The driver tells the connection of its loss, and leaves the stream waiting.
  connection.on('error', onError)
  streaming.add(connection)
  try {
    const options = { sql, values, supportBigNumbers: true, bigNumberStrings: true, rowsAsArray: false }
    const command = connection.execute(options)
    let types = new Map<string, unknown>()
    command.on('fields', (fields?: FieldPacket[]) => {
      types = new Map(fields?.map(field => [field.name, field.columnType]))
    })
    // What goes wrong with rows that are no longer wanted is of no interest.
    command.on('error', () => {})
    const stream = command.stream()
    lost = error => stream.destroy(error)
    for await (const rows of batches<Row>(stream, { size })) {
      for (const [name, type] of types) if (type === LONGLONG) convertColumn(rows, name, toInteger)
      yield rows
    }
    whole = true
  } finally {
    streaming.delete(connection)
    if (whole || !isPool(db)) connection.off('error', onError)
    // Only closing a connection stops its rows. The caller's own has to read and discard them.
    release(!whole)
  }
}

/** Streams a query's result as batches of rows. Leaving the loop stops a pool's query; a single connection discards the rest. */
export function readMysql<T = Row>(
  pool: Mysql,
  sql: string,
  options: QueryOptions = {},
): AsyncGenerator<T[]> {
  return read(unwrap(pool), toQuery(sql, options)) as AsyncGenerator<T[]>
}
