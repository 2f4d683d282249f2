import type { ClientBase, QueryResult } from 'pg'
import { copyIn } from './copy.js'

/** Changes when the server restarts, crashes or is replaced, after which a transaction's id may be given out again. */
export const SERVER_RUN = `concat(extract(epoch FROM pg_postmaster_start_time()), ' ',
  extract(epoch FROM pg_stat_get_bgwriter_stat_reset_time()))`

/** An open transaction. Statements whose answer nobody waits for go to the server together with the next COPY. */
export class Transaction {
  /** Whether it is a savepoint within the caller's own. */
  readonly isNested: boolean
  /** Its id and the server's run, once it has begun. */
  identity: string[] | undefined
  /** How many rows the server has taken without storing them. */
  skipped = 0
  /** The columns that rows have been sent for. */
  readonly columns: Set<string> = new Set()
  readonly #client: ClientBase
  #queued: string[] = []

  constructor(client: ClientBase, isNested: boolean) {
    this.#client = client
    this.isNested = isNested
  }

  begin(): void {
    this.queue('BEGIN', `SELECT txid_current()::text, ${SERVER_RUN}`)
  }

  /** These may not give rows. */
  queue(...statements: string[]): void {
    this.#queued.push(...statements)
  }

  /** Runs what is queued, and gives the connection for any other query. */
  async client(): Promise<ClientBase> {
    if (this.#queued.length) {
      const text = this.#queued.splice(0).join('; ')
      const results: QueryResult[] = [await this.#client.query({ text, rowMode: 'array' })].flat()
      this.identity ??= results.flatMap(result => result.rows)[0]
    }
    return this.#client
  }

  noteRows(columns: Iterable<string>, skipped: number): void {
    for (const name of columns) this.columns.add(name)
    this.skipped += skipped
  }

  /** Gives the number of rows stored. */
  copy(sql: string, pieces: Iterable<Buffer>): Promise<number> {
    const statements = this.#queued.splice(0)
    return copyIn(this.#client, sql, pieces, { statements, onRow: fields => (this.identity ??= fields) })
  }
}
