import { invalid } from '@batch/core/internal'
import type { ClientBase, Pool, PoolClient } from 'pg'
import type { Capacity } from '../faults.js'
import { unlessDeadlocked } from '../sql/paused-reads.js'
import { type Lease, lockConnection } from '../sql/transaction.js'
import { isClosed, isOverload } from './faults.js'

/** A pool, or a client that is connected. */
export type Postgres = Pool | ClientBase

/** The longest that a timer can be. To pg, 0 means the client's own setting. */
const NO_TIMEOUT = { query_timeout: 2 ** 31 - 1 }

export const isPool = (db: Postgres): db is Pool => 'totalCount' in db

export function checkDatabase(db: Postgres): void {
  if (typeof db?.query !== 'function') invalid('pool', 'a Pool or Client of pg', db)
}

export function capacityOf(db: Postgres): Capacity {
  return isPool(db) ? { atOnce: db.options.max, isOverload } : { atOnce: 1, isOverload, isClosed }
}

/** A lost connection fails its query, and is also an event that would end the process if nobody listened. */
function ignoreError(): void {}

/**
 * The server's last words may come in the same packet as its greeting, and pg then emits them before a promise
 * could settle. Only a callback is in time to listen.
 */
function checkOut(pool: Pool): Promise<PoolClient> {
  // The pool repeats the error of a connection that we have given back, and has dropped that connection by then.
  if (!pool.listeners('error').includes(ignoreError)) pool.on('error', ignoreError)
  return new Promise((resolve, reject) =>
    pool.connect((error, client) => (client ? resolve(client.on('error', ignoreError)) : reject(error))),
  )
}

export async function lease(db: Postgres): Promise<Lease<ClientBase>> {
  const pooled = isPool(db) ? await checkOut(db) : undefined
  const connection = pooled ?? (db as ClientBase)
  const giveBack = pooled?.release ?? (await lockConnection(db))
  if (!pooled) connection.on('error', ignoreError)
  const release = (broken?: boolean): void => {
    if (!(broken && pooled)) connection.off('error', ignoreError)
    giveBack(broken)
  }
  // pg drops a query that times out in its queue. Without its ROLLBACK, the caller's client would stay in our
  // transaction, and whatever it wrote next would never be committed.
  const run = (text: string): Promise<unknown> =>
    connection.query(!pooled && /^(ROLLBACK|RELEASE)/.test(text) ? { text, ...NO_TIMEOUT } : text)
  try {
    // The two are equal just in the first statement of a transaction.
    const probe = pooled ? undefined : await connection.query('SELECT 1 WHERE now() <> statement_timestamp()')
    return { connection, inTransaction: !!probe?.rowCount, run, release }
  } catch (error) {
    release(true)
    throw error
  }
}

export function leaseToWrite(db: Postgres): Promise<Lease<ClientBase>> {
  const leasing = lease(db)
  return isPool(db) ? unlessDeadlocked(leasing, { pool: db, option: 'max', size: db.options.max }) : leasing
}

/** Runs one statement, in no transaction of ours. */
export async function queryAlone(
  db: Postgres,
  sql: string,
  values: unknown[],
): Promise<Record<string, unknown>[]> {
  const { connection, release } = await leaseToWrite(db)
  try {
    const { rows } = await connection.query(sql, values)
    release()
    return rows
  } catch (error) {
    release(true)
    throw error
  }
}
