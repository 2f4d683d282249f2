import { addPlace } from '../error-place.js'
import type { Run } from '../sql/runs.js'
import type { Table } from './table.js'
import { toText } from './values.js'

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }
const [TAB, LF, SPACE, BACKSLASH, DELETE] = [9, 10, 32, 92, 127]
const PIECE = 64 * 1024
/** Up to this length, a loop is faster than a call into Node. */
const SHORT = 64

/** Returns where the text ends in the buffer, which has room for three bytes a character. */
function put(text: string, buffer: Buffer, start: number): number {
  let at = 0
  for (; at < text.length && text.length <= SHORT; at++) {
    const code = text.charCodeAt(at)
    if (code < SPACE || code === BACKSLASH || code > DELETE) break
    buffer[start + at] = code
  }
  if (at === text.length) return start + at
  return (
    start +
    buffer.write(
      text.replace(/[\\\t\n\r]/g, found => ESCAPES[found] as string),
      start,
    )
  )
}

/** Rows in the text format of COPY. Straight into bytes: joining text would make three times the garbage of the rows. */
export function* copyText({ columns, rows }: Run, table: Table): Generator<Buffer> {
  let buffer = Buffer.allocUnsafe(PIECE)
  let filled = 0
  function textOf(row: unknown[], at: number): string | null {
    try {
      return toText(row[at], columns[at] as string, table)
    } catch (error) {
      throw addPlace(error, { columns, row, key: table.key })
    }
  }
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) {
      const value = row[at]
      const text = typeof value === 'string' ? value : textOf(row, at)
      const most = 3 * (text?.length ?? 1) + 1
      if (filled + most > buffer.length) {
        yield buffer.subarray(0, filled)
        buffer = Buffer.allocUnsafe(Math.max(PIECE, most))
        filled = 0
      }
      filled = text === null ? filled + buffer.write('\\N', filled) : put(text, buffer, filled)
      buffer[filled++] = at + 1 < row.length ? TAB : LF
    }
  }
  yield buffer.subarray(0, filled)
}
