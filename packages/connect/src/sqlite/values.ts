import { originalOf, parseJson } from '@batch/core/internal'
import { RowError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import { toInteger } from '../sql/query.js'

// SQLite has five types. Others are stored as one of those, and known again by their column's declared type.

export function toStored(value: unknown, column: string, isJsonColumn = false): unknown {
  switch (typeof value) {
    case 'string':
      return value
    case 'boolean':
      return value ? 1n : 0n
    case 'number':
      if (Number.isNaN(value))
        throw new RowError(`The value of '${column}' is NaN, which SQLite would store as NULL`)
      // A number is bound as a real, which a text column would store as '1.0'.
      return Number.isSafeInteger(value) ? BigInt(value) : value
    case 'bigint':
      if (BigInt.asIntN(64, value) !== value)
        throw new RowError(`The value of '${column}' does not fit in 64 bits`)
      return value
  }
  if (value === null || value instanceof Uint8Array) return value
  if (value instanceof Date) return originalOf(value)?.text ?? checkedDate(value, column).toISOString()
  return toJson(value, column, isJsonColumn)
}

const INSTANT = /^[-+]?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/

function fromJson(text: string): unknown {
  try {
    return parseJson(text)
  } catch {
    return text
  }
}

/** A value that is not in the form in which we store its type is given as it is. */
export function reviver(declared: string | null): (value: unknown) => unknown {
  const type = declared?.toUpperCase() ?? ''
  const [isBoolean, isJson, isDate] = [
    type.startsWith('BOOL'),
    type.startsWith('JSON'),
    /^(DATE|TIMESTAMP)/.test(type),
  ]
  return value => {
    if (typeof value === 'bigint')
      return isBoolean && (value === 0n || value === 1n) ? value === 1n : toInteger(value)
    if (typeof value !== 'string') return value
    return isJson ? fromJson(value) : isDate && INSTANT.test(value) ? new Date(value) : value
  }
}
