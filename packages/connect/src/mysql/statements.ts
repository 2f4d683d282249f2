import { byteLength } from '@batch/core/internal'
import type { Connection, ResultSetHeader } from 'mysql2'
import { addPlace, convertRow, RowError } from '../errors.js'
import { mergeRuns, parts, type Run } from '../sql/runs.js'
import { insertInto, toValues } from '../sql/statements.js'
import type { Target } from '../sql/target.js'
import { faultOf } from './faults.js'
import { execute, query } from './lease.js'
import { literalsFor } from './literals.js'
import type { ColumnKind, Table } from './table.js'
import { toParameter } from './values.js'

export const ROWS_PER_INSERT = 2000
/** Fewer rows are bound to a prepared statement, as text would save them little. */
const FEWEST_AS_TEXT = 10
const MOST_PLACEHOLDERS = 65_535
/** Room for a value's type, length and null bit, or for its place in the statement. */
const VALUE_OVERHEAD = 16
/** Room for a packet's header. */
const PACKET_OVERHEAD = 64
const NULL_NOT_ALLOWED = 1048

/** The text of an INSERT before and after its rows, and the bytes that a packet has left for those. */
interface Frame {
  head: string
  tail: string
  room: number
}

/** Writes the runs of one batch, in order, on a connection. */
export class Statements {
  readonly #connection: Connection
  readonly #target: Target
  readonly #table: Table

  constructor(connection: Connection, target: Target, table: Table) {
    this.#connection = connection
    this.#target = target
    this.#table = table
  }

  async write(runs: readonly Run[]): Promise<void> {
    const mayMerge = runs.length > 1 && this.#target.onConflict !== 'update'
    for (const run of mayMerge ? [mergeRuns(runs)] : runs) await this.#write(run)
  }

  async #write(given: Run): Promise<void> {
    const run = this.#toParameters(given)
    const { keys, required } = this.#table
    const has = (name: string): boolean => run.columns.includes(name)
    const isPartial = this.#target.onConflict === 'update' && !required.every(has)
    const key = isPartial && keys.find(names => names.every(has))
    if (!key) return this.#insert(run)
    // An INSERT that lacks a required column fails before the server looks for a row to update.
    for (const row of run.rows) {
      if (!(await this.#update(run.columns, row, key)))
        await this.#insert({ columns: run.columns, rows: [row] })
    }
  }

  #toParameters(given: Run): Run {
    const { generated, kinds, keys } = this.#table
    const timezone = this.#connection.config.timezone ?? 'local'
    const isStored = (_: unknown, at: number): boolean => !generated.has(given.columns[at] as string)
    const columns = given.columns.filter(isStored)
    const columnKinds = columns.map(name => kinds.get(name) ?? 'other')
    const key = keys[0] ?? []
    const convert = (value: unknown, at: number): unknown =>
      toParameter(value, columns[at] as string, columnKinds[at] as ColumnKind, timezone)
    const rows = generated.size ? given.rows.map(row => row.filter(isStored)) : given.rows
    return { columns, rows: rows.map(row => convertRow({ columns, row, key }, convert)) }
  }

  /** The server names the column, but counts rows from the start of a statement, and gives no number for a null. */
  #withPlace(error: Error & { errno?: number }, { columns, rows }: Run): unknown {
    const [words = '', number] = / at row (\d+)$/.exec(error.message) ?? []
    const at =
      error.errno === NULL_NOT_ALLOWED ? columns.findIndex(name => error.message.includes(`'${name}'`)) : -1
    const row =
      rows.length === 1 ? rows[0] : (rows[Number(number) - 1] ?? rows.find(each => each[at] === null))
    if (!row || faultOf(error) !== 'data') return error
    error.message = error.message.slice(0, error.message.length - words.length)
    return addPlace(error, { columns, row, key: this.#table.keys[0] ?? [] })
  }

  /** Without `values`, the statement goes as text. */
  async #execute<Result>(sql: string, values: unknown[] | undefined, run: Run): Promise<Result> {
    try {
      return await (values
        ? execute<Result>(this.#connection, sql, values)
        : query<Result>(this.#connection, sql))
    } catch (error) {
      throw this.#withPlace(error as Error, run)
    }
  }

  /** Resolves to whether the table has a row with this key. */
  async #update(columns: readonly string[], row: unknown[], key: string[]): Promise<boolean> {
    const { sql, quote } = this.#target
    const run = { columns, rows: [row] }
    const equals = (name: string): string => `${quote(name)} = ?`
    const where = `WHERE ${key.map(equals).join(' AND ')}`
    const keyValues = key.map(name => row[columns.indexOf(name)])
    const update = `UPDATE ${sql} SET ${columns.map(equals)} ${where}`
    const { affectedRows } = await this.#execute<ResultSetHeader>(update, [...row, ...keyValues], run)
    if (affectedRows) return true
    // Without the driver's flag FOUND_ROWS, a row that already has these values is not counted.
    const found = await this.#execute<unknown[]>(`SELECT 1 FROM ${sql} ${where} FOR UPDATE`, keyValues, run)
    return found.length > 0
  }

  /** Not INSERT IGNORE, which would also hide bad values. */
  #onDuplicate(columns: readonly string[]): string {
    const { onConflict, quote, sql } = this.#target
    if (onConflict === 'error' || !columns.length) return ''
    const names = columns.map(quote)
    const changes =
      onConflict === 'update'
        ? names.map(name => `${name} = VALUES(${name})`)
        : `${names[0]} = ${sql}.${names[0]}`
    return ` ON DUPLICATE KEY UPDATE ${changes}`
  }

  #insert(run: Run): Promise<void> {
    const [head, tail] = [insertInto(this.#target, run.columns), this.#onDuplicate(run.columns)]
    const frame = { head, tail, room: this.#table.maxPacket - PACKET_OVERHEAD - byteLength(head + tail) }
    // The driver binds text in the connection's character set, with a question mark for what that lacks.
    const bindsAnyText = Object(this.#connection).clientEncoding === 'utf8'
    return run.rows.length < FEWEST_AS_TEXT && bindsAnyText
      ? this.#insertBound(run, frame)
      : this.#insertAsText(run, frame)
  }

  async #insertAsText({ columns, rows }: Run, frame: Frame): Promise<void> {
    const { head, tail, room } = frame
    const literal = literalsFor(this.#connection)
    for (let from = 0, to = 0; from < rows.length; from = to) {
      // Literals are ASCII, so the length is in bytes.
      let list = ''
      for (; to < rows.length && to - from < ROWS_PER_INSERT; to++) {
        const tuple = `${list && ','}(${rows[to]?.map(literal)})`
        if (list.length + tuple.length > room) break
        list += tuple
      }
      if (list) await this.#execute(head + list + tail, undefined, { columns, rows: rows.slice(from, to) })
      // A row that is too long in hexadecimal may still fit as it is.
      else await this.#insertBound({ columns, rows: rows.slice(from, ++to) }, frame)
    }
  }

  async #insertBound({ columns, rows }: Run, { head, tail, room }: Frame): Promise<void> {
    const { maxPacket } = this.#table
    let used = 0
    const overflows = (row: unknown[], isFirst: boolean): boolean => {
      const bytes = row.reduce<number>((sum, value) => sum + VALUE_OVERHEAD + byteLength(value), 0)
      if (bytes > room)
        throw new RowError(`A row of ${bytes} bytes does not fit in max_allowed_packet (${maxPacket})`)
      used = (isFirst ? 0 : used) + bytes
      return used > room
    }
    for (const part of parts(rows, Math.floor(MOST_PLACEHOLDERS / columns.length), overflows)) {
      const [list, values] = toValues(part, () => '?')
      await this.#execute(head + list + tail, values, { columns, rows: part })
    }
  }
}
