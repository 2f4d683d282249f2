import { findTop, SAMPLED_CELLS, TopRow, uniqueNames } from '@batch/csv/internal'
import type { SheetRow, XlsxValue } from './cells.js'

/** Which row is the header: the first, or the one below a title. */
export function findHeader(sheetRows: readonly SheetRow[], sheet: string): number {
  const rows = sheetRows.map(({ number, cells }, at) => {
    const afterBlank = number > (sheetRows[at - 1]?.number ?? number) + 1
    return new TopRow(Array.from(cells.slice(0, SAMPLED_CELLS), toName), afterBlank)
  })
  const { at, sure } = findTop(rows)
  if (sure) return at
  throw new Error(
    `Row ${sheetRows[0]?.number} of '${sheet}' could be the header, or a title above row ${sheetRows[at]?.number}; see the skipRows option`,
  )
}

function toName(cell: XlsxValue | undefined): string {
  return cell instanceof Date ? cell.toISOString().replace('T00:00:00.000Z', '') : `${cell ?? ''}`.trim()
}

/** A row as `onLayout` shows it. */
export const rowText = ({ cells }: SheetRow): string => Array.from(cells, toName).join('\t').trimEnd()

/** Makes objects of the rows below a header. A column with no name is a key only in rows that fill it. */
export function rowMaker(header: SheetRow): (row: SheetRow) => Record<string, XlsxValue> {
  const written = Array.from(header.cells, toName)
  let names = uniqueNames(written)
  return ({ cells }) => {
    if (cells.length > names.length) names = uniqueNames(Array.from(cells, (_, at) => written[at] ?? ''))
    const entries: [string, XlsxValue][] = []
    for (const [at, name] of names.entries())
      if (written[at] || at in cells) entries.push([name, cells[at] ?? null])
    return Object.fromEntries(entries)
  }
}
