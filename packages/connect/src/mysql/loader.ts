import { messageOf } from '@batch/core/internal'
import type { Connection } from 'mysql2'
import type { BadRows, LoadBatch, LoaderOptions, SourceRow, Statement, TableLoader } from '../load/loader.js'
import { notRecorded, sourceRuns } from '../load/source-rows.js'
import type { TableName } from '../sql/target.js'
import { atomically } from '../sql/transaction.js'
import { Destination } from './destination.js'
import { faultOf, isDataFault } from './faults.js'
import { execute, type Mysql, query } from './lease.js'
import { withStrictMode } from './sql-mode.js'
import { ROWS_PER_INSERT, Statements } from './statements.js'
import type { Table } from './table.js'

const NO_SUCH_TABLE = 1146

type Write = (rows: SourceRow[]) => Promise<void>

/** Writes rows in a window that halves at a refusal and doubles at a success. A row that is refused alone is bad. */
async function writePastBadRows(
  connection: Connection,
  write: Write,
  rows: SourceRow[],
  batch: LoadBatch,
): Promise<BadRows> {
  const bad = new Map<number, Error>()
  let size = ROWS_PER_INSERT
  for (let at = 0; at < rows.length; ) {
    batch.signal.throwIfAborted()
    const window = rows.slice(at, at + size)
    // One row takes one statement, which the server undoes by itself.
    const isAlone = window.length === 1
    if (!isAlone) await query(connection, 'SAVEPOINT batch_window')
    try {
      await write(window)
      at += window.length
      size = Math.min(size * 2, ROWS_PER_INSERT)
    } catch (error) {
      if (!isDataFault(error)) throw error
      if (isAlone) bad.set(at++, error as Error)
      else await query(connection, 'ROLLBACK TO SAVEPOINT batch_window')
      if (bad.size > batch.mostBadRows) throw bad.values().next().value
      size = Math.ceil(window.length / 2)
    }
  }
  return bad
}

/** Where nothing can be rolled back, only a statement of one row shows which rows were stored. */
async function writeEach(write: Write, rows: SourceRow[], batch: LoadBatch): Promise<BadRows> {
  const bad = new Map<number, Error>()
  for (const [at, row] of rows.entries()) {
    try {
      batch.signal.throwIfAborted()
      await write([row])
    } catch (cause) {
      if (isDataFault(cause) && bad.set(at, cause as Error).size <= batch.mostBadRows) continue
      const stored = at - bad.size + Number(bad.has(at))
      if (!stored) throw cause
      // This error is not retried, as that would store those rows twice.
      throw new Error(
        `${messageOf(cause)}. The table cannot roll back, and keeps ${stored} of this batch's rows`,
        { cause },
      )
    }
  }
  return bad
}

/** Loads a table by INSERTs, in strict mode. */
export function mysqlLoader(pool: Mysql, table: TableName, options: LoaderOptions = {}): TableLoader {
  const destination = new Destination(pool, table, options)
  const { target, capacity } = destination

  async function storeOn(connection: Connection, stored: Table, batch: LoadBatch): Promise<BadRows> {
    const statements = new Statements(connection, target, stored)
    const write: Write = some => statements.write(sourceRuns(some, batch.shape, target, stored))
    const rows = batch.blocks.flatMap(block => block.rows())
    const bad = await (stored.rollsBack
      ? writePastBadRows(connection, write, rows, batch)
      : writeEach(write, rows, batch))
    const record = await batch.record?.(bad)
    try {
      if (record) await execute(connection, record.sql, record.values)
    } catch (error) {
      throw isDataFault(error) ? notRecorded(error) : error
    }
    return bad
  }

  async function store(batch: LoadBatch): Promise<BadRows> {
    const [lease, stored] = await destination.lease()
    const { connection } = lease
    let bad: BadRows = new Map()
    await atomically(lease, batch.signal, faultOf, async () => {
      bad = await withStrictMode(connection, stored.rollsBack, () => storeOn(connection, stored, batch))
    })
    return bad
  }

  async function describe(): ReturnType<TableLoader['describe']> {
    const [lease, { kinds, rollsBack }] = await destination.lease().catch(cause => {
      throw cause?.errno === NO_SUCH_TABLE ? new Error(`There is no table ${target.sql}`, { cause }) : cause
    })
    lease.release()
    return { columns: [...kinds.keys()], rollsBack }
  }

  async function run({ sql, values }: Statement): Promise<Record<string, unknown>[]> {
    const [lease, result] = await destination.leaseWith(connection => execute(connection, sql, values))
    lease.release()
    return Array.isArray(result) ? result : []
  }
  return { database: 'mysql', target, capacity, describe, store, query: run, faultOf }
}
