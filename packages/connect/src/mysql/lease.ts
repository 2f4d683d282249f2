import { promisify } from 'node:util'
import { invalid } from '@batch/core/internal'
import type { Connection, Pool, PoolConnection, ResultSetHeader, TypeCastField } from 'mysql2'
import type * as promised from 'mysql2/promise'
import { unlessDeadlocked } from '../sql/paused-reads.js'
import { type Lease, lockConnection } from '../sql/transaction.js'
import { needsNewConnection } from './faults.js'

/** A pool or a connection, of `mysql2` or `mysql2/promise`. */
export type Mysql = Pool | Connection | promised.Pool | promised.Connection

const IN_TRANSACTION = 1
const AUTOCOMMIT = 2

/** Only the callback form can stream rows. The promise form wraps one. */
export function toCallbackApi(db: Mysql): Pool | Connection {
  if (typeof db?.execute !== 'function') invalid('pool', 'a pool or connection of mysql2', db)
  const { pool, connection } = db as { pool?: Pool; connection?: Connection }
  return pool ?? connection ?? (db as Pool | Connection)
}

export const isPool = (db: Pool | Connection): db is Pool => 'getConnection' in db

const asText = (field: TypeCastField): unknown => field.string('utf8')

/** Rows come as plain objects of text, whatever the pool was set up for. An array of values turns named placeholders off. */
export function query<Result>(connection: Connection, sql: string): Promise<Result> {
  return new Promise((resolve, reject) =>
    connection.query(
      { sql, values: [], rowsAsArray: false, nestTables: false, typeCast: asText },
      (error, result) => (error ? reject(error) : resolve(result as Result)),
    ),
  )
}

/** Statements differ with their number of rows, so keeping them prepared would use up the server's store. */
export function execute<Result>(
  connection: Connection,
  sql: string,
  values: readonly unknown[] = [],
): Promise<Result> {
  const statement = { sql, namedPlaceholders: false }
  return new Promise((resolve, reject) =>
    connection.execute({ ...statement, values: [...values] }, (error, result) => {
      if (!error?.fatal) connection.unprepare(statement as never)
      return error ? reject(error) : resolve(result as Result)
    }),
  )
}

function ignore(): void {}

function drop(connection: PoolConnection): void {
  connection.destroy()
  // That only half closes the socket, and the server would go on sending rows.
  Object(connection).stream?.destroy()
}

/** Single connections that are giving rows, and can do nothing else until those are read. */
export const streaming: WeakSet<object> = new WeakSet()

export async function lease(db: Pool | Connection): Promise<Lease<Connection>> {
  if (isPool(db)) {
    const connection: PoolConnection = await promisify(db.getConnection).call(db)
    // The pool listens for only the first error, and a connection that is killed can report two.
    if (!connection.listeners('error').includes(ignore)) connection.on('error', ignore)
    const release = (broken?: boolean): void => (broken ? drop(connection) : connection.release())
    return {
      connection,
      inTransaction: false,
      run: sql => query(connection, sql),
      needsNewConnection,
      release,
    }
  }
  if (streaming.has(db))
    throw new Error('The connection is busy with readMysql; pass a pool, or a second connection')
  const release = await lockConnection(db)
  try {
    const { serverStatus } = await query<ResultSetHeader>(db, 'DO 0')
    const inTransaction = (serverStatus & (IN_TRANSACTION | AUTOCOMMIT)) !== AUTOCOMMIT
    return { connection: db, inTransaction, run: sql => query(db, sql), release }
  } catch (error) {
    release()
    throw error
  }
}

/** To the driver, a limit of 0 means none. */
export const connectionsOf = (db: Pool | Connection): number =>
  isPool(db) ? db.config?.connectionLimit || Infinity : 1

export function leaseToWrite(db: Pool | Connection): Promise<Lease<Connection>> {
  if (!isPool(db)) return lease(db)
  return unlessDeadlocked(lease(db), { pool: db, option: 'connectionLimit', size: connectionsOf(db) })
}
