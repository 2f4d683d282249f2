import type { BatchContext } from '@batch/core'
import type { BatchWriter } from '@batch/writer'
import type { Row } from '../reading.js'
import { tableWriter } from '../sql/table-writer.js'
import type { TableName, TableOptions } from '../sql/target.js'
import { BadRowFinder, type Rows } from './bad-row-finder.js'
import { toCommitter } from './commit.js'
import { faultOf, isDataFault } from './faults.js'
import { capacityOf, checkDatabase, type Postgres } from './lease.js'
import { store } from './store.js'
import { postgresTarget } from './table.js'
import { TableStore } from './table-store.js'

/** A Writable of rows for a table. Each batch is one transaction: a COPY, or INSERTs where that cannot do. */
export function postgresWriter<T = Row>(
  pool: Postgres,
  name: TableName,
  options: TableOptions<T> = {},
): BatchWriter<T> {
  checkDatabase(pool)
  const target = postgresTarget(name, options)
  const tableStore = new TableStore(toCommitter(pool, options), target)
  const bisects = (options.bisect ?? !!options.onFailure) === true

  async function write(items: unknown[], { signal, fail }: BatchContext): Promise<void> {
    const table = await tableStore.describe(signal)
    try {
      await tableStore.commit(signal, (transaction, mostRows) =>
        store({ transaction, target, table }, items, mostRows),
      )
    } catch (error) {
      // Where rows depend on each other, plain halving would blame one whose parent is in a later half.
      if (!(bisects && table.rowsDepend && items.length > 1 && isDataFault(error))) throw error
      let bad = new Map<number, unknown>()
      await tableStore.commit(signal, async (transaction, mostRows) => {
        const rows: Rows = {
          send: (_, positions) =>
            store(
              { transaction, target, table },
              positions.map(at => items[at]),
              mostRows,
            ),
        }
        const finder = new BadRowFinder({
          rows,
          transaction,
          signal,
          rowsDepend: true,
          mostBadRows: Infinity,
        })
        bad = await finder.find([...items.keys()])
      })
      for (const [at, reason] of bad) fail(at, reason)
    }
  }

  const finish = (): void => tableStore.finish()
  return tableWriter<T>(write, options, faultOf, capacityOf(pool))
    .once('finish', finish)
    .once('close', finish)
}
