import { types } from 'node:util'
import { messageOf } from '@batch/core/internal'
import { originalOf } from '@batch/csv/internal'
import utils from 'pg/lib/utils.js'
import { HALF_A_PAIR, isWellFormed, ValueError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import type { ColumnKind, Table } from './table.js'

/** pg writes the local offset in whole minutes, which is wrong by seconds before there were time zones. */
function inUtc(date: Date): string {
  const year = date.getUTCFullYear()
  const rest = date.toISOString().replace(/^[-+]?\d+/, '')
  return `${year < 1 ? 1 - year : year}`.padStart(4, '0') + rest + (year < 1 ? ' BC' : '')
}

/** A day or a wall time stays as it was, unless its column needs an instant. Then it is local, as its Date is. */
function dateText(date: Date, column: string, kind: ColumnKind | undefined): string {
  const original = originalOf(date)
  if (original && original.kind !== 'instant' && kind !== 'instant') return original.text
  if (original?.literal && kind === 'instant') return original.literal
  checkedDate(date, column)
  const text = kind === 'instant' ? inUtc(date) : (utils.prepareValue(date) as string)
  const fraction = original && /\.\d+/.exec(original.text)?.[0]
  return fraction ? text.replace(/\.\d+/, fraction) : text
}

const isNumberList = (value: unknown): value is Iterable<unknown> =>
  types.isTypedArray(value) && !types.isUint8Array(value)

/** Nested arrays whose objects have become text, which pg then quotes. */
function toElements(list: Iterable<unknown>, column: string, kind: ColumnKind): unknown[] {
  return Array.from(list, element => {
    if (Array.isArray(element)) return toElements(element, column, kind)
    if (typeof element === 'string' && !isWellFormed(element)) throw new ValueError(column, HALF_A_PAIR)
    const isPrimitive = Object(element) !== element && typeof element !== 'symbol'
    return isPrimitive ? element : objectText(element as object, column, kind)
  })
}

function objectText(value: object, column: string, kind: ColumnKind | undefined): string | null {
  if (kind === 'json' || typeof value !== 'object') return toJson(value, column, kind === 'json')
  if (types.isDate(value)) return dateText(value, column, kind)

  const takesList = kind === 'array' || kind === 'json array'
  const literal = originalOf(value)?.literal
  if (literal && kind !== 'text' && Array.isArray(value) === takesList) return literal
  if (takesList && (Array.isArray(value) || value instanceof Set || isNumberList(value)))
    return utils.prepareValue(toElements(value, column, kind === 'array' ? 'other' : 'json')) as string

  const isBinary = ArrayBuffer.isView(value) && !(kind === 'text' && isNumberList(value))
  if (!isBinary && typeof Object(value).toPostgres !== 'function') return toJson(value, column)
  const prepared = utils.prepareValue(value)
  return Buffer.isBuffer(prepared) ? `\\x${prepared.toString('hex')}` : prepared
}

/** A value as PostgreSQL reads it in this column. */
export function toText(value: unknown, column: string, { kinds }: Table): string | null {
  if (typeof value === 'string' || value === null) return value
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return `${value}`
  try {
    return objectText(value as object, column, kinds.get(column))
  } catch (cause) {
    if (cause instanceof ValueError) throw cause
    throw new ValueError(column, `cannot be written: ${messageOf(cause)}`, { cause })
  }
}
