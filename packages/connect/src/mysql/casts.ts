import { remember } from '@batch/csv/internal'
import type { ConnectionOptions, TypeCast, TypeCastField } from 'mysql2'
import { fromJson } from '../sql/json-columns.js'
import { toInteger } from '../sql/query.js'
import { toDate } from './wall-time.js'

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
export function usualCast(options: ConnectionOptions, leaveJson: boolean): TypeCast {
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
