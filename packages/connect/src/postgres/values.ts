import { messageOf } from '@batch/core/internal'
import utils from 'pg/lib/utils.js'
import { RowError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import type { Table } from './table.js'

/** A value as PostgreSQL reads it. It is pg's own form, but that an array is JSON unless its column is an array. */
export function toText(value: unknown, column: string, { kinds }: Table): string | null {
  if (typeof value === 'string' || value === null) return value
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return `${value}`
  const kind = kinds.get(column)
  if (value instanceof Date) checkedDate(value, column)
  if (kind === 'json' || typeof value !== 'object' || (Array.isArray(value) && kind !== 'array'))
    return toJson(value, column, kind === 'json')
  try {
    const prepared = utils.prepareValue(value)
    return Buffer.isBuffer(prepared) ? `\\x${prepared.toString('hex')}` : prepared
  } catch (cause) {
    throw new RowError(`The value of '${column}' cannot be written: ${messageOf(cause)}`, { cause })
  }
}
