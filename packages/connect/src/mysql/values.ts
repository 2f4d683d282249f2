import { originalOf, remember } from '@batch/csv/internal'
import type { ConnectionOptions, TypeCast, TypeCastField } from 'mysql2'
import { ValueError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import { fromJson } from '../sql/json-columns.js'
import { parseNumber } from '../sql/number-text.js'
import { toInteger } from '../sql/query.js'
import { toDate, toWallTime } from '../sql/wall-time.js'
import type { ColumnKind } from './table.js'

type Next = () => unknown

const LARGEST_FLOAT = 3.4028234663852886e38

const isJson = (field: TypeCastField): boolean => field.type === 'JSON' || field.extendedFormat === 'json'
const isDate = ({ type }: TypeCastField): boolean =>
  type === 'DATE' || type === 'DATETIME' || type === 'TIMESTAMP'

/** The fewest digits that give the same 32-bit float. */
function floatText(value: number): string {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value && Math.abs(short) <= LARGEST_FLOAT) return `${short}`
  }
  return `${value}`
}

/** Each value as text, or as bytes where it has no text. The server takes either back unchanged. */
export function exactCast(field: TypeCastField, next: Next): unknown {
  if (isJson(field)) return field.string('utf8')
  if (isDate(field) || field.type === 'NEWDECIMAL') return field.string()
  if (field.type === 'GEOMETRY' || field.type === 'VECTOR') return field.buffer()
  const value = next()
  if (typeof value !== 'number') return value
  if (field.type === 'FLOAT') return floatText(value)
  return field.type === 'YEAR' ? `${value}`.padStart(4, '0') : `${value}`
}

/**
 * The values that the driver would give with these options, but dates and JSON remember their text.
 * With `leaveJson`, JSON stays text for the caller to parse.
 */
export function defaultCast(options: ConnectionOptions, leaveJson: boolean): TypeCast {
  const { typeCast, dateStrings, jsonStrings, timezone = 'local' } = options
  if (typeCast === false) return false
  const staysText = (type: string): boolean =>
    Array.isArray(dateStrings) ? dateStrings.some(each => each === type) : Boolean(dateStrings)

  function cast(field: TypeCastField, next: Next): unknown {
    if (isDate(field) && !staysText(field.type)) {
      const text = field.string()
      return (
        text && remember(toDate(text, timezone), { kind: field.type === 'DATE' ? 'day' : 'wallTime', text })
      )
    }
    if (!isJson(field) || jsonStrings) return next()
    const text = field.string('utf8')
    return text && !leaveJson ? fromJson(text) : text
  }

  return (field, next) => {
    const value =
      typeof typeCast === 'function' ? typeCast(field, () => cast(field, next)) : cast(field, next)
    return field.type === 'LONGLONG' ? toInteger(value) : value
  }
}

const hasFraction = (text: string): boolean => /[.e]/i.test(text) && (parseNumber(text)?.decimals ?? 0) > 0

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
    if (kind === 'integer' && hasFraction(value)) throw notWhole(value, column)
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
