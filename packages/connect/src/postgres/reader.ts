import type { ClientBase, QueryResult } from 'pg'
import type { Row } from '../reading.js'
import { convertColumn, type Query, type QueryOptions, toInteger, toQuery } from '../sql/query.js'
import { takeTurn } from '../sql/transaction.js'
import { checkDatabase, isPool, lease, type Postgres } from './lease.js'

/** The types bigint and bigint[], which pg gives as text. */
const BIG_INTEGERS = [20, 1016]

type Run = (sql: string, values?: unknown[]) => Promise<QueryResult<Row>>

async function* fetchAll(run: Run, { sql, values, size }: Query, hold: string): AsyncGenerator<Row[]> {
  const cursor = `batch_${crypto.randomUUID().replaceAll('-', '')}`
  await run(`DECLARE ${cursor} NO SCROLL CURSOR ${hold} FOR ${sql}`, values)
  try {
    for (let more = true; more; ) {
      const { rows, fields } = await run(`FETCH ${size} FROM ${cursor}`)
      const types = new Map(fields.map(field => [field.name, field.dataTypeID]))
      for (const [name, type] of types) if (BIG_INTEGERS.includes(type)) convertColumn(rows, name, toInteger)
      more = rows.length === size
      if (rows.length) yield rows
    }
  } finally {
    // This fails only where the cursor has gone with its transaction or its connection.
    await run(`CLOSE ${cursor}`).catch(() => {})
  }
}

async function* fromPool(pool: Postgres, query: Query): AsyncGenerator<Row[]> {
  const { connection, release } = await lease(pool)
  try {
    await connection.query('BEGIN')
    yield* fetchAll((sql, values) => connection.query(sql, values), query, '')
  } finally {
    // After an error, the server takes this for a rollback.
    await connection.query('COMMIT').then(
      () => release(),
      () => release(true),
    )
  }
}

/** The cursor outlives transactions and the client is held only while fetching, so a writer can share it. */
function fromClient(client: ClientBase, query: Query): AsyncGenerator<Row[]> {
  const run: Run = async (sql, values) => {
    const done = await takeTurn(client)
    return client.query(sql, values).finally(done)
  }
  return fetchAll(run, query, 'WITH HOLD')
}

/** Reads a SELECT by cursor, as batches of rows. Leaving the loop closes the cursor. */
export function readPostgres<T = Row>(
  pool: Postgres,
  sql: string,
  options: QueryOptions = {},
): AsyncGenerator<T[]> {
  checkDatabase(pool)
  const query = toQuery(sql, options)
  return (isPool(pool) ? fromPool(pool, query) : fromClient(pool, query)) as AsyncGenerator<T[]>
}
