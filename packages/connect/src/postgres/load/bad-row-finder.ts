import { CsvError } from '@batch/csv'
import type { ClientBase, DatabaseError } from 'pg'
import type { Target } from '../../sql/target.js'
import type { Lease } from '../../sql/transaction.js'
import { faultOf } from '../faults.js'
import type { Records } from './records.js'

const SAVEPOINT = 'SAVEPOINT batch_rows'
/** A deferred constraint would otherwise wait for the commit, and fail all rows together. */
const CHECK_DEFERRED = 'SET CONSTRAINTS ALL IMMEDIATE; SET CONSTRAINTS ALL DEFERRED'
/** Finds a foreign key of the table to itself, or a constraint trigger. */
const ROWS_DEPEND = `
  SELECT FROM pg_constraint WHERE conrelid = to_regclass($1) AND (confrelid = conrelid OR contype = 't')`

export interface FinderSetup {
  lease: Lease<ClientBase>
  target: Target
  signal: AbortSignal
  /** With more bad rows than this, the load stops anyway, and so does the search. */
  tolerance: number
  copy(records: readonly Records[]): Promise<unknown>
}

function halves(records: Records[]): Records[][] {
  const middle = Math.ceil(records.length / 2)
  return [records.slice(0, middle), records.slice(middle)]
}

/**
 * Loads the good rows of a batch that has bad ones. It works within one transaction, so that an attempt which is
 * cut short has stored nothing and can be retried. A row is bad only once the server has refused it alone.
 */
export class BadRowFinder {
  readonly #setup: FinderSetup
  readonly #tableName: string
  readonly #refused = new Map<Records, CsvError>()
  /** Rows that were refused alone, but may only need a row that was not there yet. */
  readonly #deferred = new Map<Records, CsvError>()
  #rowsDepend = false

  constructor(setup: FinderSetup) {
    this.#setup = setup
    this.#tableName = setup.target.parts.at(-1) as string
  }

  /** Returns the bad rows. `error` is what the server has said to all of them together, if it has been asked. */
  async find(records: Records[], error: DatabaseError | undefined): Promise<Map<Records, CsvError>> {
    const { lease, target } = this.#setup
    this.#rowsDepend = !!(await lease.connection.query(ROWS_DEPEND, [target.sql])).rowCount
    await lease.run(SAVEPOINT)
    await (error ? this.#split(records, error) : this.#load(records))
    for (let before = Infinity; this.#deferred.size && this.#deferred.size < before && !this.#hasGivenUp; ) {
      const again = [...this.#deferred.keys()]
      before = again.length
      this.#deferred.clear()
      await this.#load(again)
    }
    return this.#hasGivenUp ? this.#refused : new Map([...this.#refused, ...this.#deferred])
  }

  get #hasGivenUp(): boolean {
    return this.#refused.size > this.#setup.tolerance
  }

  async #load(records: Records[], { trustsLine } = { trustsLine: true }): Promise<void> {
    if (!records.length || this.#hasGivenUp) return
    const error = await this.#try(records)
    if (error) await this.#split(records, error, { trustsLine })
  }

  async #split(
    records: Records[],
    error: DatabaseError,
    { trustsLine } = { trustsLine: true },
  ): Promise<void> {
    const at = positionOf(error, this.#tableName, records)
    if (records.length === 1) {
      const record = records[0] as Records
      const badRows = this.#rowsDepend && at === undefined ? this.#deferred : this.#refused
      badRows.set(record, toCsvError(error, this.#tableName, record))
    } else if (at === undefined || !trustsLine) {
      for (const half of halves(records)) await this.#load(half)
    } else {
      // If these fail too, the line has misled, and following it again might take one row off at a time.
      await this.#load(records.slice(0, at), { trustsLine: false })
      await this.#load(records.slice(at, at + 1))
      // In halves, or a batch of nothing but bad rows would be sent again for each of them.
      for (const half of halves(records.slice(at + 1))) await this.#load(half)
    }
  }

  /** Stores all of these rows, or none, and then returns the server's reason. */
  async #try(records: Records[]): Promise<DatabaseError | undefined> {
    const { lease, signal, copy } = this.#setup
    signal.throwIfAborted()
    try {
      await copy(records)
      // In the caller's transaction, what is deferred is theirs to check.
      await lease.run(`${lease.inTransaction ? '' : CHECK_DEFERRED}; RELEASE ${SAVEPOINT}; ${SAVEPOINT}`)
      return undefined
    } catch (error) {
      if (faultOf(error) !== 'data') throw error
      await lease.run(`ROLLBACK TO ${SAVEPOINT}`)
      return error as DatabaseError
    }
  }
}

/** The line of the error's context that is about the COPY, without the table's name, which may hold digits. */
function copyContext({ where = '' }: DatabaseError, table: string): string {
  const context = where.split('\n').findLast(line => line.includes('COPY') && line.includes(table))
  return context?.replace(`COPY ${table}`, '').replace(table, '') ?? ''
}

/**
 * The position of the record that the server's error points to, if it points to one. This is only a guess: the
 * wording depends on the server's language, and an error about buffered rows may name a later line.
 */
function positionOf(error: DatabaseError, table: string, records: readonly Records[]): number | undefined {
  let lines = Number(/\d+/.exec(copyContext(error, table))?.[0])
  if (!lines) return undefined
  for (const [at, { raw }] of records.entries()) {
    // The server counts the LFs within quotes, but in the first record, before it has seen a line end, the CRs.
    const counted = at ? '\n' : '\r'
    lines -= raw.includes(counted) ? raw.split(counted).length : 1
    if (lines <= 0) return at
  }
  return undefined
}

/** The server's error about one record, with the line in the file. */
function toCsvError(error: DatabaseError, table: string, { line }: Records): CsvError {
  const column = /^, line \d+, column (.+?)(: |$)/.exec(copyContext(error, table))?.[1]
  const place = column ? ` in column ${column}` : ''
  const detail = error.detail ? ` (${error.detail})` : ''
  const refusal = new CsvError(line, `was refused${place}: ${error.message}${detail}`, '')
  return Object.assign(refusal, { cause: error, code: error.code })
}
