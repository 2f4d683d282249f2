import { uniqueNames } from '@batch/core/internal'
import type { SheetRow, XlsxValue } from './cells.js'

/** How many rows are looked at to find the header. */
export const SAMPLE = 10

const filled = ({ cells }: SheetRow): XlsxValue[] => cells.filter(cell => cell !== '')
/** A year may well name a column. */
const isName = (cell: XlsxValue): boolean => typeof cell === 'string' || /^(19|20)\d\d$/.test(`${cell}`)

/** Which row is the header. Title rows have one cell each, or are narrower than it and stand apart from it. */
export function findHeader(rows: readonly SheetRow[], sheet: string): number {
  const widths = rows.map(row => filled(row).length)
  const top = rows.findIndex((row, at) => {
    const [above, width] = [Math.max(...widths.slice(0, at)), widths[at] as number]
    const apart = at > 0 && row.number > (rows[at - 1] as SheetRow).number + 1
    const below = widths.slice(at + 1)
    const headsTable = below.length ? 2 * below.filter(each => each > above).length >= below.length : apart
    return at > 0 && width > above && headsTable && (above === 1 || (apart && filled(row).every(isName)))
  })
  const header = rows[top]
  if (!header) return 0
  if (filled(header).every(isName)) return top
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
