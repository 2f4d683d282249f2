import type { BatchContext } from '@batch/core'
import type { BatchWriter } from '@batch/writer'
import type { Row } from '../reading.js'
import { type Run, toRuns } from '../sql/runs.js'
import { tableWriter } from '../sql/table-writer.js'
import { type TableName, type TableOptions, toTarget } from '../sql/target.js'
import { ForeignKeys, findBadRows } from './bad-rows.js'
import { atomically, checkDatabase, faultOf, isDataFault, isInTransaction, type Sqlite } from './database.js'
import { describe, insert, type Table, warnOfSkipped } from './table.js'

/** A Writable of rows for a table. Each batch is one transaction, with one run of a prepared statement per row. */
export function sqliteWriter<T = Row>(
  db: Sqlite,
  table: TableName,
  options: TableOptions<T> = {},
): BatchWriter<T> {
  checkDatabase(db)
  const target = toTarget(table, options, '"')
  const bisects = (options.bisect ?? !!options.onFailure) === true
  let described: Table | undefined
  let skipped = 0

  function store(known: Table, items: unknown[]): number {
    return insert(db, target, known, toRuns(items, target, known))
  }

  /** False if nothing is stored, and the batch is left to be halved. */
  function storeGoodRows(known: Table, items: unknown[], { fail }: BatchContext): boolean {
    try {
      const keys = new ForeignKeys(db, target)
      if (!keys.refersToItself) return false
      const bad = findBadRows(db, items, {
        write: item => store(known, [item]),
        checkParents: item => keys.check(toRuns([item], target, known)[0] as Run, known.key),
      })
      const good = items.filter((_, at) => !bad.has(at))
      skipped += atomically(db, () => store(known, good))
      for (const [at, error] of bad) fail(at, error)
      return true
    } catch (error) {
      if (faultOf(error) === 'passing') throw error
      return false
    }
  }

  function write(items: unknown[], context: BatchContext): void {
    described ??= describe(db, target)
    const known = described
    try {
      skipped += atomically(db, () => store(known, items))
    } catch (error) {
      // In the caller's transaction, what is deferred is theirs to check.
      const mayFindBadRows = bisects && items.length > 1 && isDataFault(error) && !isInTransaction(db)
      if (!(mayFindBadRows && storeGoodRows(known, items, context))) throw error
    }
  }
  return tableWriter(write, options, faultOf, { atOnce: 1 }).once('close', () =>
    warnOfSkipped(target, skipped),
  )
}
