import { type BatchWriter, batchWriter } from '@batch/writer'
import type { ClientBase } from 'pg'
import { byFault } from '../faults.js'
import type { Row } from '../reading.js'
import { withJsonScalars } from '../sql/json-columns.js'
import { blend, parts, type Run, toRuns } from '../sql/runs.js'
import { insertInto, onConflictClause, toValues } from '../sql/statements.js'
import { type TableName, type TableOptions, type Target, toTarget } from '../sql/target.js'
import { atomically } from '../sql/transaction.js'
import { copyIn } from './copy-in.js'
import { copyText } from './copy-text.js'
import { faultOf } from './faults.js'
import { checkDatabase, lease, type Postgres } from './lease.js'
import { describe, type Table } from './table.js'
import { toText } from './values.js'

const MOST_PARAMETERS = 65_535
/** An upsert has met one stored row twice. */
const MET_TWICE = '21000'

async function copy(client: ClientBase, target: Target, table: Table, run: Run): Promise<void> {
  await copyIn(
    client,
    `COPY ${target.sql} (${run.columns.map(target.quote)}) FROM STDIN`,
    copyText(run, table),
  )
}

async function insert(
  client: ClientBase,
  target: Target,
  table: Table,
  { columns, rows }: Run,
  most: number,
): Promise<void> {
  const texts = rows.map(row =>
    row.map((value, at) => (value === undefined ? value : toText(value, columns[at] as string, table))),
  )
  // One statement may not update a row twice.
  const keyPlaces = target.onConflict === 'update' ? table.key.map(name => columns.indexOf(name)) : [-1]
  const seen = new Set<string>()
  const repeats = (row: unknown[], isFirst: boolean): boolean => {
    if (isFirst) seen.clear()
    return !keyPlaces.includes(-1) && seen.size === seen.add(keyPlaces.map(at => row[at]).join('\0')).size
  }
  for (const part of parts(texts, Math.min(most, Math.floor(MOST_PARAMETERS / columns.length)), repeats)) {
    const [list, values] = toValues(part, number => `$${number}`)
    await client.query(
      insertInto(target, columns) + list + onConflictClause(target, columns, table.key),
      values,
    )
  }
}

/** A Writable of rows for a table. Each batch is one transaction: a COPY, or INSERTs where that cannot do. */
export function postgresWriter<T = Row>(
  pool: Postgres,
  table: TableName,
  options: TableOptions<T> = {},
): BatchWriter<T> {
  checkDatabase(pool)
  const target = toTarget(table, options, '"')
  let described: Table | undefined

  async function write(items: T[], signal: AbortSignal, most: number): Promise<void> {
    const leased = await lease(pool)
    const client = leased.connection
    await atomically(leased, signal, async () => {
      described ??= await describe(client, target)
      const { kinds } = described
      const restored = withJsonScalars(items, column => kinds.get(column) === 'json')
      const runs = toRuns(restored, target, described.allowed)
      if (target.onConflict === 'error' && described.takesCopy && runs.length === 1) {
        return copy(client, target, described, runs[0] as Run)
      }
      for (const run of target.onConflict === 'update' ? runs : [blend(runs)])
        await insert(client, target, described, run, most)
    })
  }

  return batchWriter(
    ...byFault<T>(
      (items, { signal }) =>
        write(items, signal, Infinity).catch(error => {
          // Keys that differ as text may be equal to the server, as 1 and '01' are.
          if (error?.code !== MET_TWICE) throw error
          return write(items, signal, 1)
        }),
      options,
      faultOf,
    ),
  )
}
