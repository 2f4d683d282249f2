import { isPromise } from '@batch/core/internal'
import { CsvError } from './errors.js'
import type { Dialect, ReadCsvOptions } from './options.js'
import { scanTable } from './scan.js'
import type { CsvSource } from './source.js'
import { Table } from './table.js'

/** Yields the rows in runs. Those before an error or a wait come out before it. */
export async function* rowsOf(
  source: CsvSource,
  dialect: Dialect,
  options: ReadCsvOptions<unknown>,
  most: number,
): AsyncGenerator<unknown[]> {
  const { detail, map, onBadRow, onLayout } = options
  const table = new Table(dialect)

  /** Adds rows until it has enough or must wait. False once the text is used up. */
  function fill(rows: unknown[]): boolean | PromiseLike<unknown> {
    const { tokens } = table
    while (rows.length < most) {
      const kind = table.read()
      if (kind === 'row') {
        const data = table.toRow(tokens.fields)
        const item = detail ? { line: tokens.line, raw: tokens.raw, data } : data
        const row = map ? map(item) : item
        if (map && isPromise(row)) return row
        if (row !== null && row !== undefined) rows.push(row)
      } else if (kind === 'bad') {
        const { reason, remedy } = table
        if (!onBadRow) throw new CsvError(tokens.line, reason, 'onBadRow', remedy)
        const told = onBadRow({
          line: tokens.line,
          raw: tokens.raw,
          reason,
          ...(remedy && { option: remedy }),
        })
        if (isPromise(told)) return told.then(() => undefined)
      } else if (!kind) return false
    }
    return true
  }

  for await (const _ of scanTable(source, dialect, table, onLayout)) {
    for (let more: ReturnType<typeof fill> = true; more; ) {
      const rows: unknown[] = []
      try {
        more = fill(rows)
        // It may reject while the consumer has the rows before it.
        if (more !== true && more && rows.length) more.then(undefined, () => {})
      } finally {
        if (rows.length) yield rows
      }
      const row = typeof more === 'boolean' ? undefined : await more
      if (row !== null && row !== undefined) yield [row]
    }
  }
}
