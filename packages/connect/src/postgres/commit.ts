import { setTimeout as sleep } from 'node:timers/promises'
import { checkSettings } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import { atomically } from '../sql/transaction.js'
import { faultOf, isReadOnly } from './faults.js'
import { isPool, leaseToWrite, type Postgres, queryAlone } from './lease.js'
import { SERVER_RUN, Transaction } from './transaction.js'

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

async function statusOf(db: Postgres, identity: string[]): Promise<unknown> {
  return (await queryAlone(db, STATUS, identity))[0]?.status
}

/** False also where the server cannot say, and undefined where it has not answered in time. */
async function wasCommitted(
  { db, waitLimit = 0 }: Committer,
  identity: string[],
  signal: AbortSignal,
): Promise<boolean | undefined> {
  const deadline = performance.now() + waitLimit
  for (let tries = 0; tries < WAITS.length || (performance.now() < deadline && !signal.aborted); tries++) {
    await sleep(WAITS[tries] ?? WAITS.at(-1))
    // A pool may have a better connection next time, and a client will not.
    const status = await statusOf(db, identity).catch(() => (isPool(db) ? 'unreachable' : null))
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
  work: (transaction: Transaction) => Promise<void>,
): Promise<void> {
  const leased = await leaseToWrite(committer.db)
  const transaction = new Transaction(leased.connection, leased.inTransaction)
  let committing: string[] | undefined
  let needsNewConnection = false
  // COMMIT takes a trip of its own: the id must be known before it, and an aborted attempt must not send it.
  async function run(sql: string): Promise<void> {
    if (sql === 'BEGIN') return transaction.begin()
    if (sql === 'COMMIT') committing = transaction.identity
    await leased.run(sql)
  }
  const release = (broken?: boolean): void => leased.release(broken || needsNewConnection)
  try {
    await atomically({ ...leased, run, release }, signal, faultOf, async () => {
      try {
        await work(transaction)
        await transaction.client()
      } catch (error) {
        // After a failover, only a new connection reaches the server that now takes writes.
        needsNewConnection = isReadOnly(error)
        throw error
      }
    })
  } catch (error) {
    if (!committing || faultOf(error) !== 'passing') throw error
    const isCommitted = await wasCommitted(committer, committing, signal)
    if (isCommitted) return
    if (isCommitted === false || committer.waitLimit === undefined) throw error
    // The limit has been waited for already. As an outage, the batch would wait again and might be written twice.
    throw new Error(`The server has not said whether transaction ${committing[0]} was committed`, {
      cause: error,
    })
  }
}
