import { flag, invalid } from '@batch/core/internal'
import { uniqueNames } from '@batch/csv/internal'
import { batchSize, type ReadOptions, type Row } from '../reading.js'

export interface QueryOptions extends ReadOptions {
  /** The values of the query's placeholders. */
  values?: readonly unknown[] | undefined
  /** Gives each value as the database's own text, for a copy that changes nothing. In SQLite, as stored. Default false. */
  exact?: boolean | undefined
}

export interface Query {
  sql: string
  values: unknown[]
  size: number
  exact: boolean
}

export function toQuery(sql: string, options: QueryOptions): Query {
  const size = batchSize(options)
  const { values = [] } = options
  if (typeof sql !== 'string') invalid('sql', 'a string', sql)
  if (!Array.isArray(values)) invalid('values', 'an array', values)
  return { sql, values: [...values], size, exact: flag('exact', options.exact, false) }
}

/** A 64-bit integer as a number where that is exact, else as a bigint. */
export function toInteger(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toInteger)
  if (typeof value !== 'string' && typeof value !== 'bigint') return value
  return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value)
}

/** Makes objects of a result's rows. Columns that share a name become `id` and `id_2`. */
export class RowShape {
  readonly names: readonly string[]
  /** A copy of it has every column as its own key, even one named `__proto__`. */
  readonly #blank: Row

  constructor(names: readonly string[]) {
    this.names = uniqueNames(names)
    this.#blank = Object.fromEntries(this.names.map(name => [name, null]))
  }

  blankRow(): Row {
    return { ...this.#blank }
  }

  toRow(values: readonly unknown[]): Row {
    const row = this.blankRow()
    for (let at = 0; at < values.length; at++) row[this.names[at] as string] = values[at]
    return row
  }
}
