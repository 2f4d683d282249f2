import { isYear, titleLength, uniqueNames } from '@batch/csv/internal'
import type { SheetRow, XlsxValue } from './cells.js'

const isName = (cell: XlsxValue): boolean => typeof cell === 'string' || isYear(`${cell}`)

/** Which row is the header: the first, or the one below a title. */
export function findHeader(sheetRows: readonly SheetRow[], sheet: string): number {
  const rows = sheetRows.map(({ number, cells }, at) => {
    const values = cells.filter(cell => cell !== '')
    const afterBlank = number > (sheetRows[at - 1]?.number ?? number) + 1
    return { number, afterBlank, filled: values.length, allNames: values.every(isName) }
  })
  const top = titleLength(rows, {
    mayBeTitle: () => true,
    standsApart: row => row.allNames,
    headsTable(row, at, titleWidth) {
      const below = rows.slice(at + 1)
      const wider = below.filter(each => each.filled > titleWidth)
      return below.length ? 2 * wider.length >= below.length : row.afterBlank
    },
  })
  const header = rows[top]
  if (!top || !header || header.allNames) return top
  throw new Error(
    `Row ${rows[0]?.number} of '${sheet}' could be the header, or a title above row ${header.number}; see the skipRows option`,
  )
}

function toName(cell: XlsxValue | undefined): string {
  return cell instanceof Date ? cell.toISOString().replace('T00:00:00.000Z', '') : `${cell ?? ''}`.trim()
}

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
