import type { BatchContext } from '@batch/core'
import type { BatchWriter } from '@batch/writer'
import type { Row } from '../reading.js'
import { toRuns } from '../sql/runs.js'
import { tableWriter } from '../sql/table-writer.js'
import type { TableName, TableOptions } from '../sql/target.js'
import { atomically } from '../sql/transaction.js'
import { Destination } from './destination.js'
import { faultOf, isDataFault, needsNewConnection } from './faults.js'
import type { Mysql } from './lease.js'
import { withStrictMode } from './sql-mode.js'
import { Statements } from './statements.js'

/** A Writable of rows for a table. Each batch is one transaction. A conflict is one on any unique key. */
export function mysqlWriter<T = Row>(
  pool: Mysql,
  table: TableName,
  options: Omit<TableOptions<T>, 'conflictColumns'> = {},
): BatchWriter<T> {
  const destination = new Destination(pool, table, options)
  const { target, capacity } = destination
  const maySendAgain = Boolean(options.onFailure || options.bisect || options.retry || options.waitOut)

  /** Where nothing can be rolled back, only a statement of one row shows which rows were stored. */
  async function insertEach(
    insert: (items: unknown[]) => Promise<void>,
    items: unknown[],
    { signal, fail }: BatchContext,
  ): Promise<void> {
    for (const [at, item] of items.entries()) {
      signal.throwIfAborted()
      try {
        await insert([item])
      } catch (error) {
        fail(at, error)
        if (isDataFault(error)) continue
        for (let later = at + 1; later < items.length; later++) fail(later, error)
        return
      }
    }
  }

  async function write(items: unknown[], context: BatchContext): Promise<void> {
    const [leased, stored] = await destination.lease()
    const { connection, release } = leased
    const statements = new Statements(connection, target, stored)
    const insert = (some: unknown[]): Promise<void> => statements.write(toRuns(some, target, stored))
    const inStrictMode = (work: () => Promise<void>): Promise<void> =>
      withStrictMode(connection, stored.rollsBack, work)
    if (stored.rollsBack || !maySendAgain)
      return atomically(leased, context.signal, faultOf, () => inStrictMode(() => insert(items)))
    let isBroken = false
    const fail = (at: number, error: unknown): void => {
      isBroken ||= needsNewConnection(error)
      context.fail(at, error)
    }
    await inStrictMode(() => insertEach(insert, items, { ...context, fail })).finally(() => release(isBroken))
  }
  return tableWriter(write, options, faultOf, capacity)
}
