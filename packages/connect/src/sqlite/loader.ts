import type { BadRows, LoadBatch, LoaderOptions, SourceRow, Statement, TableLoader } from '../load/loader.js'
import { notRecorded, sourceRuns } from '../load/source-rows.js'
import type { Run } from '../sql/runs.js'
import { type TableName, toTarget } from '../sql/target.js'
import { ForeignKeys, findBadRows } from './bad-rows.js'
import { atomically, checkDatabase, faultOf, isDataFault, prepare, type Sqlite } from './database.js'
import { describe, insert, type Table, warnOfSkipped } from './table.js'
import { toStored } from './values.js'

const bound = ({ values = [] }: Statement): unknown[] =>
  values.map((value, at) => toStored(value, `values[${at}]`))

/** Loads a table. A batch with bad rows is tried row by row and rolled back, and its good rows are then stored. */
export function sqliteLoader(db: Sqlite, table: TableName, options: LoaderOptions = {}): TableLoader {
  checkDatabase(db)
  const target = toTarget(table, options, '"')
  let described: Table | undefined
  let skipped = 0

  function known(): Table {
    described ??= describe(db, target)
    return described
  }

  function runRecord(record: Statement): void {
    try {
      prepare(db, record.sql).run(...bound(record))
    } catch (error) {
      throw isDataFault(error) ? notRecorded(error) : error
    }
  }

  async function store(batch: LoadBatch): Promise<BadRows> {
    const stored = known()
    const rows = batch.blocks.flatMap(block => block.rows())
    const runsOf = (some: SourceRow[]): Run[] => sourceRuns(some, batch.shape, target, stored)

    async function storeAllBut(bad: BadRows): Promise<BadRows> {
      if (bad.size > batch.mostBadRows) throw bad.values().next().value
      // Nothing may be awaited within the transaction.
      const record = await batch.record?.(bad)
      batch.signal.throwIfAborted()
      skipped += atomically(db, () => {
        const count = insert(db, target, stored, runsOf(rows.filter((_, at) => !bad.has(at))))
        if (record) runRecord(record)
        return count
      })
      return bad
    }

    try {
      return await storeAllBut(new Map())
    } catch (error) {
      if (!isDataFault(error)) throw error
      const keys = new ForeignKeys(db, target)
      return storeAllBut(
        findBadRows(db, rows, {
          write: row => insert(db, target, stored, runsOf([row])),
          checkParents: row => keys.check(runsOf([row])[0] as Run, stored.key),
        }),
      )
    }
  }

  async function query(statement: Statement): Promise<Record<string, unknown>[]> {
    const prepared = prepare(db, statement.sql)
    // better-sqlite3 refuses `all` for a statement that gives no rows.
    if (prepared.reader !== false) return prepared.all(...bound(statement)) as Record<string, unknown>[]
    prepared.run(...bound(statement))
    return []
  }

  return {
    database: 'sqlite',
    target,
    capacity: { atOnce: 1 },
    describe: async () => ({ columns: [...known().kinds.keys()], rollsBack: true }),
    store,
    query,
    faultOf,
    finish: () => warnOfSkipped(target, skipped),
  }
}
