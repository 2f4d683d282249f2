import { type FileHandle, open, unlink } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import type { ClientBase } from 'pg'
import type { Row } from '../reading.js'
import { noteJsonScalar } from '../sql/json-columns.js'
import { trackingPauses } from '../sql/paused-reads.js'
import { type Query, type QueryOptions, RowShape, toQuery } from '../sql/query.js'
import { lockConnection } from '../sql/transaction.js'
import { type Page, pages, type RunQuery, textQuery } from './cursor.js'
import { checkDatabase, isPool, lease, type Postgres } from './lease.js'
import { isJson, parserFor } from './parsers.js'

function toRows({ fields, rows }: Page, connection: ClientBase, { exact }: Query): Row[] {
  const shape = new RowShape(fields.map(field => field.name))
  if (exact) return rows.map(texts => shape.toRow(texts))
  const columns = fields.map(({ dataTypeID }, at) => ({
    at,
    name: shape.names[at] as string,
    parse: parserFor(dataTypeID, connection),
    holdsJson: isJson(dataTypeID),
  }))
  return rows.map(texts => {
    const row = shape.blankRow()
    for (const { at, name, parse, holdsJson } of columns) {
      const text = texts[at]
      if (typeof text !== 'string') continue
      row[name] = parse(text)
      if (holdsJson) noteJsonScalar(row, name, text)
    }
    return row
  })
}

/** Holds a connection from the first page to the last. */
async function* inOwnTransaction(db: Postgres, query: Query): AsyncGenerator<[Page, ClientBase]> {
  const { connection, release } = await lease(db)
  try {
    await connection.query('BEGIN')
    for await (const page of pages(textQuery(connection), query, '')) yield [page, connection]
  } finally {
    // After an error, the server takes this for a rollback.
    await connection.query('COMMIT').then(
      () => release(),
      () => release(true),
    )
  }
}

async function* fromPool(pool: Postgres, query: Query): AsyncGenerator<Row[]> {
  for await (const [page, connection] of trackingPauses(pool, inOwnTransaction(pool, query)))
    yield toRows(page, connection, query)
}

/**
 * A pooler such as PgBouncer may give each transaction to another session, where the cursor is unknown. It shows
 * itself by greeting the client with a process id of its own making.
 */
async function mayChangeSession(client: ClientBase): Promise<boolean> {
  const { inTransaction, release } = await lease(client)
  try {
    if (inTransaction) return false
    const { rows } = await textQuery(client)('SELECT pg_backend_pid()')
    return Number(rows[0]?.[0]) !== Object(client).processID
  } finally {
    release()
  }
}

/** No transaction of ours is open between batches, so a writer can share the client and its commits are real. */
async function* fromClient(client: ClientBase, query: Query): AsyncGenerator<Row[]> {
  const lockedQuery: RunQuery = async (sql, values) => {
    const done = await lockConnection(client)
    return textQuery(client)(sql, values).finally(done)
  }
  async function* inOneTransaction(): AsyncGenerator<Page> {
    for await (const [page] of inOwnTransaction(client, query)) yield page
  }
  const source = (await mayChangeSession(client))
    ? bufferOnDisk(inOneTransaction())
    : pages(lockedQuery, query, 'WITH HOLD')
  for await (const page of source) yield toRows(page, client, query)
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

/** The file has no name once it is open, so it goes with the process however that ends. */
async function openUnlinkedFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `batch-rows-${crypto.randomUUID()}`)
  const file = await open(path, 'wx+', 0o600)
  await unlink(path)
  return file
}

/** Takes all of the source before it gives anything. All but the first item wait in a temporary file. */
async function* bufferOnDisk<T>(source: AsyncIterable<T>): AsyncGenerator<T> {
  const first: T[] = []
  const lengths: number[] = []
  let file: FileHandle | undefined
  try {
    for await (const item of source) {
      if (first.length) {
        const bytes = serialize(item)
        file ??= await openUnlinkedFile()
        await file.appendFile(bytes)
        lengths.push(bytes.length)
      } else first.push(item)
    }
    yield* first.splice(0)
    if (!file) return
    let position = 0
    for (const length of lengths) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, position)
      yield deserialize(buffer.subarray(0, bytesRead))
      position += length
    }
  } finally {
    await file?.close()
  }
}
