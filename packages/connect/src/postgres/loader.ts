import { type Fault, RowError } from '../errors.js'
import type { Capacity } from '../faults.js'
import type { BadRows, LoadBatch, LoaderOptions, Statement, TableFacts, TableLoader } from '../load/loader.js'
import { notRecorded } from '../load/source-rows.js'
import type { TableName, Target } from '../sql/target.js'
import { BadRowFinder } from './bad-row-finder.js'
import { type Committer, toCommitter } from './commit.js'
import { contextOf, faultOf, isDataFault } from './faults.js'
import { capacityOf, checkDatabase, type Postgres, queryAlone } from './lease.js'
import { batchRows } from './load/batch-rows.js'
import { postgresTarget, type Table } from './table.js'
import { TableStore } from './table-store.js'
import type { Transaction } from './transaction.js'

/** A bad row's reason, from what was thrown for it. */
type Explain = (error: unknown, position: number) => Error

/** The server's message, with the column and the detail that it gives apart. */
export function reasonOf(error: unknown): { column: string | undefined; text: string } {
  const { message, detail } = Object(error)
  return { column: contextOf(error).column, text: detail ? `${message} (${detail})` : message }
}

function plainReason(error: unknown): Error {
  if (error instanceof RowError) return error
  const { column, text } = reasonOf(error)
  const reason = new Error(column ? `Column ${column}: ${text}` : text, { cause: error })
  return Object.assign(reason, { code: Object(error).code })
}

export class PostgresLoader implements TableLoader {
  readonly database = 'postgres'
  readonly target: Target
  readonly capacity: Capacity
  readonly #db: Postgres
  readonly #tableStore: TableStore
  readonly #reasons = new WeakSet<Error>()

  constructor(committer: Committer, target: Target) {
    this.target = target
    this.capacity = capacityOf(committer.db)
    this.#db = committer.db
    this.#tableStore = new TableStore(committer, target)
  }

  table(signal: AbortSignal = new AbortController().signal): Promise<Table> {
    return this.#tableStore.describe(signal)
  }

  async describe(): Promise<TableFacts> {
    return { columns: [...(await this.table()).allowed], rollsBack: true }
  }

  query({ sql, values = [] }: Statement): Promise<Record<string, unknown>[]> {
    return queryAlone(this.#db, sql, [...values])
  }

  /** Only a row that has been shown to be bad is to blame, whatever the code of any other error. */
  faultOf(error: unknown): Fault {
    if (this.#reasons.has(Object(error))) return 'data'
    return isDataFault(error) ? 'lasting' : faultOf(error)
  }

  async store(batch: LoadBatch, explain: Explain = plainReason): Promise<BadRows> {
    const { signal, mostBadRows } = batch
    const table = await this.table(signal)
    const { positions, unfit, rowsBy } = batchRows(batch, this.target, table)
    let bad: BadRows = new Map()

    const conclude = async (
      transaction: Transaction,
      refused: Iterable<[number, unknown]>,
    ): Promise<void> => {
      const errors = [...unfit, ...refused].sort(([a], [b]) => a - b)
      bad = new Map(errors.map(([at, error]) => [at, explain(error, at)]))
      for (const reason of bad.values()) this.#reasons.add(reason)
      if (bad.size > mostBadRows) throw bad.values().next().value
      const record = await batch.record?.(bad)
      if (!record) return
      const client = await transaction.client()
      await client.query(record.sql, [...(record.values ?? [])]).catch(error => {
        throw isDataFault(error) ? notRecorded(error) : error
      })
    }

    let refusal: unknown
    try {
      await this.#tableStore.commit(signal, async (transaction, mostRows) => {
        await rowsBy(mostRows)
          .send(transaction, positions)
          .catch(error => {
            refusal = error
            throw error
          })
        await conclude(transaction, [])
      })
    } catch (error) {
      // A deferred constraint refuses only the commit.
      if (!isDataFault(error) || !positions.length) throw error
      await this.#tableStore.commit(signal, async (transaction, mostRows) => {
        const rows = rowsBy(mostRows)
        // With no rows, so that a statement which fails by itself is not laid on any of them.
        await rows.send(transaction, [])
        const finder = new BadRowFinder({
          rows,
          transaction,
          signal,
          rowsDepend: table.rowsDepend,
          mostBadRows,
        })
        await conclude(transaction, await finder.find(positions, refusal === error ? error : undefined))
      })
    }
    return bad
  }

  finish(): void {
    this.#tableStore.finish()
  }
}

export function postgresLoader(
  pool: Postgres,
  table: TableName,
  options: LoaderOptions & Parameters<typeof toCommitter>[1] = {},
): PostgresLoader {
  checkDatabase(pool)
  return new PostgresLoader(toCommitter(pool, options), postgresTarget(table, options))
}
