import { originalOf, remember } from '@batch/csv/internal'
import { ValueError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import { fromJson } from '../sql/json-columns.js'
import { toInteger } from '../sql/query.js'

// SQLite has five types. Others are stored as one of those, and known again by their column's declared type.

export function toStored(value: unknown, column: string, isJsonColumn = false): unknown {
  switch (typeof value) {
    case 'string':
      return value
    case 'boolean':
      return isJsonColumn ? `${value}` : BigInt(value)
    case 'number':
      if (Number.isNaN(value)) throw new ValueError(column, 'is NaN, which SQLite would store as NULL')
      // A number is bound as a real, which a text column would store as '1.0'.
      return Number.isSafeInteger(value) ? BigInt(value) : value
    case 'bigint':
      if (BigInt.asIntN(64, value) !== value) throw new ValueError(column, 'does not fit in 64 bits')
      return value
  }
  if (value === null || value instanceof Uint8Array) return value
  if (value instanceof Date) return originalOf(value)?.text ?? checkedDate(value, column).toISOString()
  return toJson(value, column, isJsonColumn)
}

const INSTANT = /^[-+]?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}(\d{3})?Z$/

function fromInstant(text: string): unknown {
  const match = INSTANT.exec(text)
  if (!match) return text
  return match[1] ? remember(new Date(text), { kind: 'instant', text }) : new Date(text)
}

function fromJsonIfValid(text: string): unknown {
  try {
    return fromJson(text)
  } catch {
    return text
  }
}

export const isJsonType = (declared: string | null): boolean => /^JSON/i.test(declared ?? '')

/** A value that is not in the form in which we store its type is given as it is. */
export function reviver(declared: string | null): (value: unknown) => unknown {
  const isBoolean = /^BOOL/i.test(declared ?? '')
  const isJson = isJsonType(declared)
  const isDate = /^(DATE|TIMESTAMP)/i.test(declared ?? '')
  return value => {
    if (typeof value === 'bigint')
      return isBoolean && (value === 0n || value === 1n) ? value === 1n : toInteger(value)
    if (typeof value !== 'string') return value
    return isJson ? fromJsonIfValid(value) : isDate ? fromInstant(value) : value
  }
}
