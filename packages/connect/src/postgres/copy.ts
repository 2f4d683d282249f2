import type { ClientBase, Connection } from 'pg'
import copyStreams from 'pg-copy-streams'
import { addPlace } from '../errors.js'
import type { Run } from '../sql/runs.js'
import type { Table } from './table.js'
import { toText } from './values.js'

/** How pg talks to a query, which the types leave out. `callback` stops the clock of `query_timeout`. */
interface Query {
  connection: Connection
  submit(connection: Connection): void
  handleCopyInResponse(connection: Connection): void
  handleRowDescription(): void
  handleDataRow(row: { fields: string[] }): void
  handleError(error: Error): void
  callback(): void
}

const COPY_DATA = 0x64
/** Less than this is not worth a packet of its own. */
const LEAST_WRITE = 16 * 1024

function sendPieces({ stream: socket }: Connection, pieces: Iterable<Buffer>): void {
  for (const piece of pieces) {
    const header = Buffer.from([COPY_DATA, 0, 0, 0, 0])
    header.writeUInt32BE(piece.length + 4, 1)
    socket.write(header)
    socket.write(piece)
    if (socket.writableLength < LEAST_WRITE) continue
    socket.uncork()
    socket.cork()
  }
}

/**
 * Runs a `COPY … FROM STDIN` of these pieces after the `preamble`, and gives the number of rows stored. The data
 * follows without waiting to be asked for, since a server that has refused a statement ignores it. Call this within
 * a transaction: a COPY that has timed out still runs to its end.
 */
export function copyIn(
  client: ClientBase,
  sql: string,
  pieces: Iterable<Buffer>,
  preamble: { statements: string[]; onRow(fields: string[]): void },
): Promise<number> {
  return new Promise((resolve, reject) => {
    const stream = copyStreams.from(sql)
    const query = stream as unknown as Query
    // The stream's own method forgets the connection. But after a timeout pg goes on passing it the server's
    // answers, and it would then throw where nobody can catch it.
    query.handleError = error => {
      query.callback()
      reject(error)
    }
    stream.on('error', reject).on('finish', () => resolve(stream.rowCount))
    const open = query.handleCopyInResponse.bind(query)
    query.handleCopyInResponse = query.handleRowDescription = () => {}
    query.handleDataRow = ({ fields }) => preamble.onRow(fields)
    // All in one turn, so that no piece is left to follow an error and land in the next COPY.
    query.submit = connection => {
      connection.stream.cork()
      query.connection = connection
      connection.query([...preamble.statements, sql].join('; '))
      open(connection)
      try {
        sendPieces(connection, pieces)
        stream.end()
      } catch (error) {
        reject(error)
        stream.destroy()
      }
      process.nextTick(() => connection.stream.uncork())
    }
    client.query(stream)
  })
}

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' }
const [TAB, LF, SPACE, BACKSLASH, DELETE] = [9, 10, 32, 92, 127]
const PIECE = 64 * 1024
/** Up to this length, a loop is faster than a call into Node. */
const SHORT = 64

/** Returns where the text ends in the buffer, which has room for three bytes a character. */
function writeEscaped(text: string, buffer: Buffer, start: number): number {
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
      filled = text === null ? filled + buffer.write('\\N', filled) : writeEscaped(text, buffer, filled)
      buffer[filled++] = at + 1 < row.length ? TAB : LF
    }
  }
  yield buffer.subarray(0, filled)
}
