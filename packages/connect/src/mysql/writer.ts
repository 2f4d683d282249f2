import type { BatchContext } from '@batch/core'
import { invalid } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import type { Connection } from 'mysql2'
import { isOutage, RowError } from '../errors.js'
import type { Row } from '../reading.js'
import { mergeRuns, toRuns } from '../sql/runs.js'
import { tableWriter } from '../sql/table-writer.js'
import { type TableName, type TableOptions, toTarget } from '../sql/target.js'
import { atomically } from '../sql/transaction.js'
import { faultOf, isClosed, isOverload } from './faults.js'
import { connectionsOf, isPool, leaseToWrite, type Mysql, query, toCallbackApi } from './lease.js'
import { Statements } from './statements.js'
import { describe, type Table } from './table.js'

/** A Writable of rows for a table. Each batch is one transaction. A conflict is one on any unique key. */
export function mysqlWriter<T = Row>(
  pool: Mysql,
  table: TableName,
  options: Omit<TableOptions<T>, 'conflictColumns'> = {},
): BatchWriter<T> {
  const db = toCallbackApi(pool)
  const target = toTarget(table, options, '`')
  if (target.conflictColumns)
    invalid('conflictColumns', 'left out, as MySQL matches every unique key', target.conflictColumns)
  const maySendAgain = Boolean(options.onFailure || options.bisect || options.retry || options.waitOut)
  let described: Table | undefined

  async function insert(connection: Connection, stored: Table, items: T[]): Promise<void> {
    const statements = new Statements(connection, target, stored)
    const runs = toRuns(items, target, stored)
    for (const run of target.onConflict === 'update' ? runs : [mergeRuns(runs)]) await statements.write(run)
  }

  /** Where nothing can be rolled back, only a statement of one row shows which rows were stored. */
  async function insertEach(
    connection: Connection,
    stored: Table,
    items: T[],
    { signal, fail }: BatchContext,
  ): Promise<void> {
    for (const [at, item] of items.entries()) {
      signal.throwIfAborted()
      try {
        await insert(connection, stored, [item])
      } catch (error) {
        fail(at, error)
        if (error instanceof RowError || faultOf(error) === 'data') continue
        for (let later = at + 1; later < items.length; later++) fail(later, error)
        return
      }
    }
  }

  async function write(items: T[], context: BatchContext): Promise<void> {
    const leased = await leaseToWrite(db)
    const { connection, release } = leased
    try {
      described ??= await describe(connection, target)
    } catch (error) {
      release(isOutage(faultOf(error)))
      throw error
    }
    const stored = described
    const inStrictMode = (work: () => Promise<void>): Promise<void> =>
      withStrictMode(connection, stored.rollsBack, work)
    if (stored.rollsBack || !maySendAgain)
      return atomically(leased, context.signal, faultOf, () =>
        inStrictMode(() => insert(connection, stored, items)),
      )
    let isBlocked = false
    const fail = (at: number, error: unknown): void => {
      isBlocked ||= faultOf(error) === 'blocked'
      context.fail(at, error)
    }
    await inStrictMode(() => insertEach(connection, stored, items, { ...context, fail })).finally(() =>
      release(isBlocked),
    )
  }
  return tableWriter(write, options, faultOf, {
    atOnce: connectionsOf(db),
    isOverload,
    ...(!isPool(db) && { isClosed }),
  })
}

const setMode = (connection: Connection, modes: string[]): Promise<unknown> =>
  query(connection, `SET SESSION sql_mode = '${modes}'`)

/** Does `work` in a mode in which the server refuses a value that it cannot keep, and leaves the session as it was. */
async function withStrictMode(
  connection: Connection,
  rollsBack: boolean,
  work: () => Promise<void>,
): Promise<void> {
  const [row] = await query<{ modes: string }[]>(connection, 'SELECT @@SESSION.sql_mode AS modes')
  const modes: string[] = row?.modes.match(/\w+/g) ?? []
  const kept = modes.filter(mode => mode !== 'EMPTY_STRING_IS_NULL')
  const isStrict = modes.includes('STRICT_ALL_TABLES') || (rollsBack && modes.includes('STRICT_TRANS_TABLES'))
  if (isStrict && kept.length === modes.length) return work()

  await setMode(connection, [...kept, 'STRICT_ALL_TABLES'])
  try {
    await work()
  } finally {
    // This fails only if the session is gone, which must not hide the outcome of the work.
    await setMode(connection, modes).catch(() => {})
  }
}
