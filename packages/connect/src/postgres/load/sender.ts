import type { BatchContext } from '@batch/core'
import type { CsvError } from '@batch/csv'
import type { ClientBase, DatabaseError } from 'pg'
import type { Target } from '../../sql/target.js'
import { type Committer, commitOnce } from '../commit.js'
import { copyIn } from '../copy.js'
import { faultOf } from '../faults.js'
import { describe } from '../table.js'
import { BadRowFinder } from './bad-row-finder.js'
import type { RecordSplitter } from './record-splitter.js'
import { copyBytes, openAll, type Records } from './records.js'
import { copyStatement } from './statement.js'

type Faults = [position: number, error: CsvError][]

const isRow = (records: Records): boolean => !records.fault

function faultsAmong(records: readonly Records[], refused?: ReadonlyMap<Records, CsvError>): Faults {
  const faults: Faults = []
  for (const [position, record] of records.entries()) {
    const error = record.fault ?? refused?.get(record)
    if (error) faults.push([position, error])
  }
  return faults
}

/** Stores each batch in one transaction: by one COPY, or where that fails for a row's sake, by a search for the bad rows. */
export class Sender {
  readonly #committer: Committer
  readonly #target: Target
  readonly #splitter: RecordSplitter
  /** How many bad rows the load survives. A batch with more is not stored. */
  readonly #tolerance: number
  #statement: string | undefined

  constructor(committer: Committer, target: Target, splitter: RecordSplitter, tolerance: number) {
    this.#committer = committer
    this.#target = target
    this.#splitter = splitter
    this.#tolerance = tolerance
  }

  async send(batch: Records[], { signal, fail }: Pick<BatchContext, 'signal' | 'fail'>): Promise<void> {
    // Only after the commit: a row's mark would outlast a failure of the attempt, and keep it from a retry.
    for (const [position, error] of await this.#store(batch, signal)) fail(position, error)
  }

  async #store(batch: Records[], signal: AbortSignal): Promise<Faults> {
    const rows = batch.filter(isRow)
    const unreadable = batch.length - rows.length
    if (unreadable > this.#tolerance) return this.#sift(batch, undefined, signal)
    try {
      await commitOnce(this.#committer, signal, client => this.#copy(client, rows))
    } catch (error) {
      if (faultOf(error) !== 'data' || !rows.length) throw error
      return this.#sift(batch, error as DatabaseError, signal)
    }
    return unreadable ? faultsAmong(openAll(batch)) : []
  }

  async #sift(batch: Records[], error: DatabaseError | undefined, signal: AbortSignal): Promise<Faults> {
    const records = openAll(batch)
    let faults: Faults = []
    await commitOnce(this.#committer, signal, async (client, lease) => {
      const copy = (rows: readonly Records[]): Promise<void> => this.#copy(client, rows)
      const finder = new BadRowFinder({
        lease,
        target: this.#target,
        tolerance: this.#tolerance,
        signal,
        copy,
      })
      // With no rows, so that what is wrong with the table or the header is not laid on any of them.
      await copy([])
      faults = faultsAmong(records, await finder.find(records.filter(isRow), error))
      if (faults.length > this.#tolerance) throw faults[0]?.[1]
    })
    return faults
  }

  async #copy(client: ClientBase, rows: readonly Records[]): Promise<void> {
    if (!this.#statement) {
      const { allowed } = await describe(client, this.#target)
      const { table, delimiter } = this.#splitter
      this.#statement = copyStatement(this.#target, [...allowed], table.names, delimiter)
    }
    await copyIn(client, this.#statement, copyBytes(rows))
  }
}
