import { isDataFault } from './faults.js'
import type { Transaction } from './transaction.js'

const SAVEPOINT = 'SAVEPOINT batch_rows'
/** A window is this many times the gap between bad rows. The server stops reading at the first, so long is cheap. */
const GAPS_IN_WINDOW = 4
const LEAST_WINDOW = 16
/** Rows that may lack a parent are tried again in rounds: so many rows in all, but no fewer rounds than this. */
const MOST_RETRIED_ROWS = 1500
const LEAST_ROUNDS = 3

/** Which of the rows that were sent an error points to. Unless `isCertain`, that row must still be refused alone. */
export interface Suspect {
  at: number
  isCertain: boolean
}

/** The rows of a batch, by their positions. */
export interface Rows {
  send(transaction: Transaction, positions: number[]): Promise<void>
  suspectOf?(error: unknown, positions: number[]): Suspect | undefined
}

export interface Search {
  rows: Rows
  transaction: Transaction
  signal: AbortSignal
  /** Whether a row may need another of the same table. */
  rowsDepend: boolean
  /** With more bad rows than this, the search ends early. */
  mostBadRows: number
}

/**
 * Stores the good rows of a batch that has bad ones. It works within one transaction, so that an attempt which is
 * cut short has stored nothing and can be retried.
 */
export class BadRowFinder {
  readonly #search: Search
  readonly #refused = new Map<number, unknown>()
  /** Rows that were refused alone, but may only need a row that was not there yet. */
  readonly #deferred = new Map<number, unknown>()

  constructor(search: Search) {
    this.#search = search
  }

  /** Returns the bad rows' errors. `error` is what the server has said to all rows together, if it has been asked. */
  async find(positions: number[], error?: unknown): Promise<Map<number, unknown>> {
    const { transaction } = this.#search
    // A deferred constraint would wait for the commit, and fail all rows together. The caller's are theirs to check.
    if (!transaction.isNested) transaction.queue('SET CONSTRAINTS ALL IMMEDIATE')
    transaction.queue(SAVEPOINT)
    await this.#load(positions, { error })

    let rounds = Math.max(LEAST_ROUNDS, MOST_RETRIED_ROWS / this.#deferred.size)
    for (let before = Infinity; this.#deferred.size && this.#deferred.size < before && rounds-- > 0; ) {
      const again = [...this.#deferred.keys()]
      before = again.length
      this.#deferred.clear()
      await this.#load(again)
    }
    return this.#hasGivenUp ? this.#refused : new Map([...this.#refused, ...this.#deferred])
  }

  get #hasGivenUp(): boolean {
    return this.#refused.size > this.#search.mostBadRows
  }

  /** Stores or refuses each of these rows, in order. */
  async #load(positions: number[], { error = undefined as unknown, trustsLine = true } = {}): Promise<void> {
    let window = positions.length
    for (let from = 0; from < positions.length && !this.#hasGivenUp; error = undefined) {
      const sent = positions.slice(from, from + window)
      error ??= await this.#try(sent)
      if (error) {
        const badBefore = this.#refused.size + this.#deferred.size
        const settled = await this.#split(sent, error, trustsLine)
        const found = this.#refused.size + this.#deferred.size - badBefore
        window = Math.max(LEAST_WINDOW, GAPS_IN_WINDOW * Math.ceil(settled / (found || 1)))
        from += settled
      } else {
        window *= 2
        from += sent.length
      }
    }
  }

  /** Settles the first of some rows that were refused together, and says how many. */
  async #split(sent: number[], error: unknown, trustsLine: boolean): Promise<number> {
    const { rows, rowsDepend } = this.#search
    const suspect = rows.suspectOf?.(error, sent)
    if (sent.length === 1) {
      const badRows = rowsDepend && !suspect ? this.#deferred : this.#refused
      badRows.set(sent[0] as number, error)
      return 1
    }
    if (!suspect || !trustsLine) {
      const middle = Math.ceil(sent.length / 2)
      await this.#load(sent.slice(0, middle))
      await this.#load(sent.slice(middle))
      return sent.length
    }
    const { at, isCertain } = suspect
    // If these fail too, the line may have misled, and following it again might take one row off at a time.
    await this.#load(sent.slice(0, at), { trustsLine: false })
    if (isCertain) this.#refused.set(sent[at] as number, error)
    else await this.#load(sent.slice(at, at + 1))
    return at + 1
  }

  /** Stores all of these rows, or none, and then returns the reason. */
  async #try(positions: number[]): Promise<unknown> {
    const { rows, transaction, signal } = this.#search
    signal.throwIfAborted()
    try {
      await rows.send(transaction, positions)
      transaction.queue(`RELEASE ${SAVEPOINT}`, SAVEPOINT)
      return undefined
    } catch (error) {
      if (!isDataFault(error)) throw error
      transaction.queue(`ROLLBACK TO ${SAVEPOINT}`)
      return error
    }
  }
}
