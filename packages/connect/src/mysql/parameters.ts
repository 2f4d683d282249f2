import { originalOf } from '@batch/csv/internal'
import { ValueError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import type { ColumnKind } from './table.js'
import { toWallTime } from './wall-time.js'

const FRACTION = /^\s*[-+]?\d*\.\d*[1-9]\d*\s*$/

/** The server rounds it to fit, even in strict mode. */
const notWhole = (value: unknown, column: string): ValueError =>
  new ValueError(column, `is ${value}, and the column holds only whole numbers`)

/** The driver sends a number as a double, which a text column would round to fit, or store with an exponent. */
function fromNumber(value: number, column: string, kind: ColumnKind): unknown {
  if (!Number.isFinite(value)) throw new ValueError(column, `is ${value}`)
  if (kind === 'other' || kind === 'json') return `${value}`
  if (kind !== 'numeric' && !Number.isInteger(value)) throw notWhole(value, column)
  return value
}

/** A BIT column would take digits for the bytes that spell them. */
function toBits(value: bigint | string, column: string): Buffer {
  const bits = BigInt(value)
  if (BigInt.asUintN(64, bits) !== bits) throw new ValueError(column, 'does not fit in 64 bits')
  return Buffer.from(bits.toString(16).padStart(16, '0'), 'hex')
}

function fromDate(date: Date, column: string, timezone: string): unknown {
  const original = originalOf(date)
  // A workbook's wall time is in ISO form, whose Z the server refuses.
  if (original && original.kind !== 'instant')
    return original.text.replace('T', ' ').replace(/(\.000)?Z$/, '')
  checkedDate(date, column)
  const fraction = original && /\.\d{4,}/.exec(original.text)
  return fraction ? toWallTime(date, timezone) + fraction[0] : date
}

/** What to bind so that the column holds the value as it is. */
export function toParameter(value: unknown, column: string, kind: ColumnKind, timezone: string): unknown {
  if (typeof value === 'string') {
    if (kind === 'integer' && value.includes('.') && FRACTION.test(value)) throw notWhole(value, column)
    return kind === 'bit' && /^\d+$/.test(value) ? toBits(value, column) : value
  }
  if (value === null || value === undefined) return value
  if (typeof value === 'number') return fromNumber(value, column, kind)
  if (typeof value === 'bigint') return kind === 'bit' ? toBits(value, column) : `${value}`
  if (typeof value === 'boolean') return kind === 'json' ? `${value}` : value
  if (ArrayBuffer.isView(value)) return Buffer.from(value.buffer, value.byteOffset, value.byteLength)
  if (value instanceof Date && kind !== 'json') return fromDate(value, column, timezone)
  return toJson(value, column, kind === 'json')
}
