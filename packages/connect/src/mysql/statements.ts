import { byteLength } from '@batch/core/internal'
import type { Connection, ResultSetHeader } from 'mysql2'
import { addPlace, convertRow, RowError } from '../errors.js'
import { parts, type Run } from '../sql/runs.js'
import { insertInto, toValues } from '../sql/statements.js'
import type { Target } from '../sql/target.js'
import { faultOf } from './faults.js'
import type { ColumnKind, Table } from './table.js'
import { toParameter } from './values.js'

const MOST_PLACEHOLDERS = 65_535
/** Room for a value's type, length and null bit, or for its place in the statement. */
const VALUE_OVERHEAD = 16
/** Room for a packet's header. */
const PACKET_OVERHEAD = 64
const NULL_NOT_ALLOWED = 1048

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

  async write(given: Run): Promise<void> {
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

  /** Statements differ with their number of rows, so keeping them prepared would use up the server's store. */
  #execute<Result>(sql: string, values: unknown[], run: Run): Promise<Result> {
    const statement = { sql, namedPlaceholders: false }
    return new Promise((resolve, reject) =>
      this.#connection.execute({ ...statement, values }, (error, result) => {
        if (!error?.fatal) this.#connection.unprepare(statement as never)
        return error ? reject(this.#withPlace(error, run)) : resolve(result as Result)
      }),
    )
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

  async #insert({ columns, rows }: Run): Promise<void> {
    const { maxPacket } = this.#table
    const [head, tail] = [insertInto(this.#target, columns), this.#onDuplicate(columns)]
    const room = maxPacket - PACKET_OVERHEAD - byteLength(head + tail)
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
