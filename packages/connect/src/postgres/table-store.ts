import type { ClientBase } from 'pg'
import type { Target } from '../sql/target.js'
import { type Committer, commitOnce } from './commit.js'
import { describe, type Table } from './table.js'
import type { Transaction } from './transaction.js'

/** An upsert has met one stored row twice. */
const MET_TWICE = '21000'

/** The keys that take their default from a sequence, where we may read both. */
const SERIAL_KEYS = `
  SELECT DISTINCT attname::text AS name,
    format('SELECT FROM %3$s WHERE last_value - (NOT is_called)::int < (SELECT max(%2$I) FROM %1$s)',
      $1::text, attname, sequence) AS probe,
    format('SELECT setval(%3$L, max(%2$I)) FROM %1$s', $1::text, attname, sequence) AS remedy
  FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1],
    pg_get_serial_sequence($1::text, attname) AS sequence
  WHERE conrelid = to_regclass($1::text) AND contype IN ('p', 'u')
    AND has_sequence_privilege(sequence, 'SELECT') AND has_column_privilege(attrelid, attnum, 'SELECT')
    AND (SELECT seqincrement > 0 FROM pg_sequence WHERE seqrelid = sequence::regclass)`

interface SerialKey {
  name: string
  /** Finds an id that the sequence has yet to give out. */
  probe: string
  remedy: string
}

/** What the writer and the loader share: a table's description, its transactions, and the warnings about them. */
export class TableStore {
  readonly target: Target
  readonly #committer: Committer
  #table: Table | undefined
  /** Those that have not been warned of. */
  #serialKeys: SerialKey[] = []
  #skipped = 0

  constructor(committer: Committer, target: Target) {
    this.#committer = committer
    this.target = target
  }

  /** Asks the server just once. */
  async describe(signal: AbortSignal): Promise<Table> {
    if (!this.#table) await commitOnce(this.#committer, signal, transaction => this.#describe(transaction))
    return this.#table as Table
  }

  async #describe(transaction: Transaction): Promise<void> {
    const client = await transaction.client()
    const table = await describe(client, this.target)
    this.#serialKeys = (await client.query<SerialKey>(SERIAL_KEYS, [this.target.sql])).rows
    this.#table = table
  }

  /** Commits all of `work` or none. `mostRows` is for each INSERT. */
  async commit(
    signal: AbortSignal,
    work: (transaction: Transaction, mostRows: number) => Promise<void>,
  ): Promise<void> {
    let skipped = 0
    let passed: SerialKey[] = []
    const attempt = (mostRows: number): Promise<void> =>
      commitOnce(this.#committer, signal, async transaction => {
        await work(transaction, mostRows)
        skipped = transaction.skipped
        passed = await this.#keysPastSequence(await transaction.client(), transaction.columns)
      })
    await attempt(Infinity).catch(error => {
      // Keys that differ as text may be equal to the server, as 1 and '01' are.
      if (error?.code !== MET_TWICE) throw error
      return attempt(1)
    })
    this.#skipped += skipped
    for (const key of passed) this.#warnOf(key)
  }

  async #keysPastSequence(client: ClientBase, given: ReadonlySet<string>): Promise<SerialKey[]> {
    const passed: SerialKey[] = []
    for (const key of this.#serialKeys)
      if (given.has(key.name) && (await client.query(key.probe)).rowCount) passed.push(key)
    return passed
  }

  #warnOf(key: SerialKey): void {
    if (!this.#serialKeys.includes(key)) return
    this.#serialKeys = this.#serialKeys.filter(other => other !== key)
    process.emitWarning(
      `The ids given for '${key.name}' of ${this.target.sql} are ahead of its sequence, so an insert without one ` +
        `may fail. After the load, run: ${key.remedy}`,
    )
  }

  /** Warns of what can be counted only at the end. */
  finish(): void {
    const rows = this.#skipped === 1 ? '1 row that counts' : `${this.#skipped} rows that count`
    if (this.#skipped)
      process.emitWarning(`A trigger or rule of ${this.target.sql} skipped ${rows} as delivered`)
    this.#skipped = 0
  }
}
