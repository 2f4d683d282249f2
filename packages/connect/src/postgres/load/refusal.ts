import { CsvError } from '@batch/csv'
import type { DatabaseError } from 'pg'
import type { Records } from './records.js'

/** The line of the error's context that is about the COPY, without the table's name, which may hold digits. */
function copyContext({ where = '' }: DatabaseError, table: string): string {
  const context = where.split('\n').findLast(line => line.includes('COPY') && line.includes(table))
  return context?.replace(`COPY ${table}`, '').replace(table, '') ?? ''
}

/**
 * The position of the record that the server's error points to, if it points to one. This is only a guess: the
 * wording depends on the server's language, and an error about buffered rows may name a later line.
 */
export function suspectOf(
  error: DatabaseError,
  table: string,
  records: readonly Records[],
): number | undefined {
  let lines = Number(/\d+/.exec(copyContext(error, table))?.[0])
  if (!lines) return undefined
  for (const [at, { raw }] of records.entries()) {
    // The server counts the LFs within quotes, but in the first record, before it has seen a line end, the CRs.
    const counted = at ? '\n' : '\r'
    lines -= raw.includes(counted) ? raw.split(counted).length : 1
    if (lines <= 0) return at
  }
  return undefined
}

/** The server's error about one record, with the line in the file. */
export function refusalOf(error: DatabaseError, table: string, { line }: Records): CsvError {
  const column = /^, line \d+, column (.+?)(: |$)/.exec(copyContext(error, table))?.[1]
  const place = column ? ` in column ${column}` : ''
  const detail = error.detail ? ` (${error.detail})` : ''
  const refusal = new CsvError(line, `was refused${place}: ${error.message}${detail}`, '')
  return Object.assign(refusal, { cause: error, code: error.code })
}
