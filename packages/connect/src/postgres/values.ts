import utils from 'pg/lib/utils.js'
import { checkedDate, RowError, toJson } from '../errors.js'
import type { Run } from '../sql/runs.js'
import type { Table } from './table.js'

/** A value as PostgreSQL reads it. It is pg's own form, but that an array is JSON unless its column is an array. */
export function toText(value: unknown, column: string, { kinds }: Table): string | null {
  if (typeof value === 'string' || value === null) return value
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return `${value}`
  const kind = kinds.get(column)
  if (value instanceof Date) checkedDate(value, column)
  if (kind === 'json' || typeof value !== 'object' || (Array.isArray(value) && kind !== 'array'))
    return toJson(value, column)
  try {
    const prepared = utils.prepareValue(value)
    return Buffer.isBuffer(prepared) ? `\\x${prepared.toString('hex')}` : prepared
  } catch (cause) {
    throw new RowError(`The value of '${column}' cannot be written: ${Object(cause).message}`, { cause })
  }
}

const SPECIAL = /[\\\t\n\r]/
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }
/** Characters after which text is turned into bytes, so that its many small parts die young. */
const PIECE = 32 * 1024

/** Rows in the text format of COPY. */
export function copyText({ columns, rows }: Run, table: Table): Buffer {
  const pieces: Buffer[] = []
  let piece = ''
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) {
      const value = row[at]
      const text = typeof value === 'string' ? value : toText(value, columns[at] as string, table)
      if (at) piece += '\t'
      piece +=
        text === null
          ? '\\N'
          : SPECIAL.test(text)
            ? text.replace(/[\\\t\n\r]/g, found => ESCAPES[found] as string)
            : text
    }
    piece += '\n'
    if (piece.length < PIECE) continue
    pieces.push(Buffer.from(piece))
    piece = ''
  }
  return Buffer.concat([...pieces, Buffer.from(piece)])
}
