import { quoteNumbers, withoutMark } from '@batch/core/internal'
import type { Reading } from '../../input/reading.js'
import { BadLine } from '../../process/exit.js'
import { parseLine } from '../../records/json.js'
import { decode, recordsOf, type Span, textOf } from '../../records/span.js'
import { type Rows, type TableReading, tableFormat } from './rows.js'

type Row = Record<string, unknown>

/** Has more digits than a number is sure to keep. */
const LONG_DECIMAL = /\d[\d.]{16}/

const losesDigits = (number: string): boolean => LONG_DECIMAL.test(number) && `${Number(number)}` !== number

/** Undefined for a blank line. A long integer is a bigint, and a column's long decimal is its text. */
function parseRow(record: Span, delimiter: string): Row | undefined {
  const bytes = textOf(record, delimiter)
  const text = bytes && withoutMark(decode(bytes, 'JSON'))
  if (!text?.trim()) return undefined
  const row = parseLine(text) as Row
  if (typeof row !== 'object' || !row || Array.isArray(row)) throw new BadLine('is not a JSON object')
  if (!LONG_DECIMAL.test(text)) return row
  const exact = JSON.parse(quoteNumbers(text, losesDigits))
  for (const key of Object.keys(row)) if (typeof row[key] === 'number') row[key] = exact[key]
  return row
}

/** A row stays as it is if a key has no column, or two have the same. The loader then refuses that key. */
function byColumns(row: Row, columnFor: (key: string) => string): Row {
  const keys = Object.keys(row)
  try {
    if (keys.every(key => columnFor(key) === key)) return row
    const mapped = Object.fromEntries(keys.map(key => [columnFor(key), row[key]]))
    return Object.keys(mapped).length === keys.length ? mapped : row
  } catch {
    return row
  }
}

export function withJsonRows(reading: Reading, delimiter: string): TableReading {
  const parsed = new WeakMap<Span, Row[]>()
  let columnFor = (key: string): string => key

  /** Leaves out blank lines. */
  function rowsOf(span: Span): Row[] {
    const rows = parsed.get(span) ?? recordsOf(span).flatMap<Row>(record => parseRow(record, delimiter) ?? [])
    parsed.set(span, rows)
    return rows
  }

  function admitAll(span: Span): boolean {
    try {
      return rowsOf(span).length === span.count
    } catch {
      return false
    }
  }

  function firstRow(span: Span | undefined): Row | undefined {
    const record = span && recordsOf(span).find(admitAll)
    return record && rowsOf(record)[0]
  }

  const rows: Rows = {
    delimiter: undefined,
    admit: record => rowsOf(record).length > 0,
    admitAll,
    names: first => Object.keys(firstRow(first) ?? {}),
    mapKeys(given) {
      columnFor = given
    },
    rowsOf: span => rowsOf(span).map(row => byColumns(row, columnFor)),
  }
  return { ...reading, rows, format: tableFormat(rows) }
}
