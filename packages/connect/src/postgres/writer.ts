import type { BatchContext } from '@batch/core'
import type { BatchWriter } from '@batch/writer'
import type { ClientBase } from 'pg'
import { RowError } from '../errors.js'
import type { Row } from '../reading.js'
import { tableWriter } from '../sql/table-writer.js'
import { type TableName, type TableOptions, toTarget } from '../sql/target.js'
import { commitOnce, toCommitter } from './commit.js'
import { faultOf } from './faults.js'
import { capacityOf, checkDatabase, type Postgres } from './lease.js'
import { store } from './store.js'
import { describe, type Table } from './table.js'

/** An upsert has met one stored row twice. */
const MET_TWICE = '21000'

/** A Writable of rows for a table. Each batch is one transaction: a COPY, or INSERTs where that cannot do. */
export function postgresWriter<T = Row>(
  pool: Postgres,
  table: TableName,
  options: TableOptions<T> = {},
): BatchWriter<T> {
  checkDatabase(pool)
  const target = toTarget(table, options, '"')
  const committer = toCommitter(pool, options)
  const bisects = (options.bisect ?? !!options.onFailure) === true
  let described: Table | undefined

  function writeAll(items: T[], { signal }: BatchContext, mostRows: number): Promise<void> {
    return commitOnce(committer, signal, async client => {
      described ??= await describe(client, target)
      await store({ client, target, table: described }, items, mostRows)
    })
  }

  async function writeGoodRows(items: T[], { signal, fail }: BatchContext, mostRows: number): Promise<void> {
    let bad = new Map<number, unknown>()
    await commitOnce(committer, signal, async client => {
      const send = (rows: T[]): Promise<void> =>
        store({ client, target, table: described as Table }, rows, mostRows)
      bad = await findBadRows(client, items, send)
      const good = items.filter((_, at) => !bad.has(at))
      if (good.length) await send(good)
    })
    for (const [at, error] of bad) fail(at, error)
  }

  function write(items: T[], context: BatchContext, mostRows: number): Promise<void> {
    return writeAll(items, context, mostRows).catch(error => {
      if (!(bisects && described?.refersToItself && items.length > 1 && isDataFault(error))) throw error
      return writeGoodRows(items, context, mostRows)
    })
  }

  return tableWriter<T>(
    (items, context) =>
      write(items, context, Infinity).catch(error => {
        // Keys that differ as text may be equal to the server, as 1 and '01' are.
        if (error?.code !== MET_TWICE) throw error
        return write(items, context, 1)
      }),
    options,
    faultOf,
    capacityOf(pool),
  )
}

const NO_PARENT = '23503'

const isDataFault = (error: unknown): boolean => error instanceof RowError || faultOf(error) === 'data'

/**
 * Finds the bad rows of a batch, by position, in a trial that leaves nothing stored. It is for a table that refers
 * to itself, where plain halving would blame a row whose parent is in a later half. Here such a row is tried again
 * for as long as others get in.
 */
async function findBadRows<T>(
  client: ClientBase,
  items: readonly T[],
  write: (items: T[]) => Promise<void>,
): Promise<Map<number, unknown>> {
  const errors = new Map<number, unknown>()

  async function bisect(positions: number[]): Promise<void> {
    await client.query('SAVEPOINT part')
    try {
      await write(positions.map(at => items[at] as T))
      await client.query('RELEASE part')
      for (const at of positions) errors.delete(at)
    } catch (error) {
      if (!isDataFault(error)) throw error
      await client.query('ROLLBACK TO part; RELEASE part')
      if (positions.length === 1) errors.set(positions[0] as number, error)
      else {
        const middle = Math.ceil(positions.length / 2)
        await bisect(positions.slice(0, middle))
        await bisect(positions.slice(middle))
      }
    }
  }

  await client.query('SAVEPOINT trial; SET CONSTRAINTS ALL IMMEDIATE')
  for (let waiting = [...items.keys()]; waiting.length; ) {
    await bisect(waiting)
    const orphans = waiting.filter(at => Object(errors.get(at)).code === NO_PARENT)
    waiting = orphans.length < waiting.length ? orphans : []
  }
  await client.query('ROLLBACK TO trial; RELEASE trial')
  return errors
}
