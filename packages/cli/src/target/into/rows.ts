import type { Block, SourceRow } from '@batch/connect/internal'
import type { Reading } from '../../input/reading.js'
import type { Format } from '../../records/format.js'
import { type Span, slice } from '../../records/span.js'

/** Reads the input's records as rows for a table. */
export interface Rows extends Pick<Format, 'admit' | 'admitAll'> {
  /** What stands between a row's fields. Undefined where rows are objects. */
  readonly delimiter: string | undefined
  /** What the input calls its columns, as far as it says. `first` is its first record, if it has one. */
  names(first: Span | undefined): readonly string[] | undefined
  /** Where rows are objects: told how to find a key's column. That throws if it has none. */
  mapKeys?(columnFor: (key: string) => string): void
  /** For an admitted span. */
  rowsOf(span: Span): SourceRow[]
  /** The same span as text that a database may read by itself, if it is plain enough. */
  csvOf?(span: Span): Buffer | undefined
}

export interface TableReading extends Reading {
  rows: Rows
}

/** The target makes blocks of the spans, so this builds nothing. */
export function tableFormat(rows: Rows): Format {
  return {
    admit: record => rows.admit(record),
    admitAll: span => rows.admitAll(span),
    limits: { sizeOf: ({ start, next }) => next - start },
    build: () => ({ argv: [] }),
    omitsHeader: true,
  }
}

export function toBlock(rows: Rows, span: Span): Block {
  let parsed: SourceRow[] | undefined
  return {
    line: span.number,
    count: span.count,
    csv: rows.csvOf?.(span),
    rows: () => (parsed ??= rows.rowsOf(span)),
    slice: (from, to) => toBlock(rows, slice(span, from, to)),
  }
}
