import { invalid } from '@batch/core/internal'
import type { ClientBase, Pool } from 'pg'
import { type Lease, takeTurn } from '../sql/transaction.js'

/** A pool, or a client that is connected. */
export type Postgres = Pool | ClientBase

export const isPool = (db: Postgres): db is Pool => 'totalCount' in db

export function checkDatabase(db: Postgres): void {
  if (typeof db?.query !== 'function') invalid('pool', 'a Pool or Client of pg', db)
}

/** A lost connection fails its query, and is also an event that would end the process if nobody listened. */
function leaveToQuery(): void {}

export async function lease(db: Postgres): Promise<Lease<ClientBase>> {
  const pooled = isPool(db) ? await db.connect() : undefined
  const connection = pooled ?? (db as ClientBase)
  const giveBack = pooled?.release ?? (await takeTurn(db))
  connection.on('error', leaveToQuery)
  const release = (broken?: boolean): void => {
    if (!(broken && pooled)) connection.off('error', leaveToQuery)
    giveBack(broken)
  }
  try {
    // The two are equal just in the first statement of a transaction.
    const probe = pooled ? undefined : await connection.query('SELECT 1 WHERE now() <> statement_timestamp()')
    return { connection, inTransaction: !!probe?.rowCount, run: sql => connection.query(sql), release }
  } catch (error) {
    release(true)
    throw error
  }
}
