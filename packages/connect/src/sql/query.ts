import { invalid } from '@batch/core/internal'
import { batchSize, type ReadOptions, type Row } from '../reading.js'

export interface QueryOptions extends ReadOptions {
  /** The values of the query's placeholders. */
  values?: readonly unknown[]
}

export interface Query {
  sql: string
  values: unknown[]
  size: number
}

export function toQuery(sql: string, options: QueryOptions): Query {
  const size = batchSize(options)
  const { values = [] } = options
  if (typeof sql !== 'string') invalid('sql', 'a string', sql)
  if (!Array.isArray(values)) invalid('values', 'an array', values)
  return { sql, values: [...values], size }
}

/** A 64-bit integer as a number where that is exact, else as a bigint. */
export function toInteger(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toInteger)
  if (typeof value !== 'string' && typeof value !== 'bigint') return value
  return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value)
}

export function convertColumn(rows: Row[], name: string, convert: (value: unknown) => unknown): void {
  for (const row of rows) row[name] = convert(row[name])
}
