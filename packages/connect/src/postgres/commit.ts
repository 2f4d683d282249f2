import { setTimeout as sleep } from 'node:timers/promises'
import { checkSettings } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import type { ClientBase, QueryResult } from 'pg'
import { unlessDeadlocked } from '../sql/paused-reads.js'
import { atomically, type Lease } from '../sql/transaction.js'
import { faultOf } from './faults.js'
import { isPool, lease, type Postgres } from './lease.js'

/** Changes when the server restarts, crashes or is replaced, after which a transaction's id may be given out again. */
const SERVER_RUN = `concat(extract(epoch FROM pg_postmaster_start_time()), ' ',
  extract(epoch FROM pg_stat_get_bgwriter_stat_reset_time()))`
const BEGIN = `BEGIN; SELECT txid_current()::text AS id, ${SERVER_RUN} AS run`
const STATUS = `SELECT CASE WHEN ${SERVER_RUN} = $2 THEN txid_status($1) END AS status`
/** The milliseconds before each try to learn what became of a commit. Under `waitOut`, the last one repeats. */
const WAITS = [0, 10, 20, 50, 100, 200, 500, 1000, 2000]

/** Where to commit, and for how many milliseconds `waitOut` lets a commit's outcome be waited for. */
export interface Committer {
  db: Postgres
  waitLimit: number | undefined
}

export function toCommitter(db: Postgres, { waitOut }: Pick<WriterOptions<unknown>, 'waitOut'>): Committer {
  return { db, waitLimit: checkSettings({ waitOut }).retry.waitOut?.limit }
}

interface Transaction {
  id: string
  run: string
}

function leaseToWrite(db: Postgres): Promise<Lease<ClientBase>> {
  const leasing = lease(db)
  return isPool(db) ? unlessDeadlocked(leasing, { pool: db, option: 'max', size: db.options.max }) : leasing
}

async function statusOf(db: Postgres, { id, run }: Transaction): Promise<string | null> {
  const { connection, release } = await leaseToWrite(db)
  try {
    const { rows } = await connection.query(STATUS, [id, run])
    release()
    return rows[0].status
  } catch (error) {
    release(true)
    throw error
  }
}

/** False also where the server cannot say, and undefined where it has not answered in time. */
async function wasCommitted(
  { db, waitLimit = 0 }: Committer,
  transaction: Transaction,
  signal: AbortSignal,
): Promise<boolean | undefined> {
  const deadline = performance.now() + waitLimit
  for (let tries = 0; tries < WAITS.length || (performance.now() < deadline && !signal.aborted); tries++) {
    await sleep(WAITS[tries] ?? WAITS.at(-1))
    // A pool may have a better connection next time, and a client will not.
    const status = await statusOf(db, transaction).catch(() => (isPool(db) ? 'unreachable' : null))
    if (status !== 'in progress' && status !== 'unreachable') return status === 'committed'
  }
  return undefined
}

/**
 * Does all of `work` or none, on a connection of its own. Where the answer to the commit is lost, it asks the server
 * what became of the transaction, so that a retry does not write the rows twice.
 */
export async function commitOnce(
  committer: Committer,
  signal: AbortSignal,
  work: (client: ClientBase, lease: Lease<ClientBase>) => Promise<void>,
): Promise<void> {
  const leased = await leaseToWrite(committer.db)
  let begun: Transaction | undefined
  let committing: Transaction | undefined
  async function run(sql: string): Promise<void> {
    if (sql === 'COMMIT') committing = begun
    const results = await leased.run(sql === 'BEGIN' ? BEGIN : sql)
    if (sql === 'BEGIN') begun = (results as QueryResult<Transaction>[])[1]?.rows[0]
  }
  try {
    await atomically({ ...leased, run }, signal, faultOf, () => work(leased.connection, leased))
  } catch (error) {
    if (!committing || faultOf(error) !== 'passing') throw error
    const isCommitted = await wasCommitted(committer, committing, signal)
    if (isCommitted) return
    if (isCommitted === false || committer.waitLimit === undefined) throw error
    // The limit has been waited for already. As an outage, the batch would wait again and might be written twice.
    throw new Error(`The server has not said whether transaction ${committing.id} was committed`, {
      cause: error,
    })
  }
}
