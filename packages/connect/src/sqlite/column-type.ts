import type { ColumnType } from '../sql/value-reader.js'

/** SQLite heeds no declared size, and keeps all of a date's text. */
export function columnType(declared: string): ColumnType {
  const takesAnyText = true
  if (/^BOOL/i.test(declared)) return { kind: 'boolean', takesAnyText }
  if (/^(DATE|TIMESTAMP)/i.test(declared)) return { kind: 'instant', takesAnyText }
  if (/\b(TINY|SMALL|MEDIUM|BIG)?INT(EGER|\d+)?\b|^(NUM|DEC|MONEY)/i.test(declared))
    return { kind: 'number', takesAnyText }
  if (/REAL|FLOA|DOUB/i.test(declared)) return { kind: 'number', takesAnyText, isDouble: true }
  return { kind: /CHAR|CLOB|TEXT|STRING|^ANY$|^$/i.test(declared) ? 'text' : 'other' }
}
