import { callbacks, checkLimits, checkOptions, count, flag, invalid, pullBatches } from '@batch/core/internal'
import { findTop, SAMPLE, SAMPLED_CELLS, TopRow, uniqueNames } from '@batch/csv/internal'
import { batchSize, type ReadOptions } from '../reading.js'
import { Archive, type WorkbookSource } from './archive.js'
import { readRows, readStrings, type SheetRow } from './cells.js'
import { DEFAULT_BATCH_CAP, LARGEST_SAMPLE, roughBytes } from './limits.js'
import { SharedStrings } from './shared-strings.js'
import type { XlsxValue } from './values.js'
import { readWorkbook } from './workbook.js'

export type { XlsxValue }

/** Where the table was found. */
export interface XlsxLayout {
  readonly sheet: string
  /** The header's row number, from 1. */
  readonly headerLine: number
  /** The rows that were taken for a title, each with tabs between its cells. */
  readonly skipped: readonly string[]
}

export interface ReadXlsxOptions extends ReadOptions {
  /** The sheet's name. Default: the first that is visible. */
  sheet?: string | undefined
  /** False gives every row as an array, from column A. Default true: objects, with the header's names as keys. */
  header?: boolean | undefined
  /** How many rows of the sheet stand above the table. Default: a title is found and skipped. */
  skipRows?: number | undefined
  /** Called once the header is found, before the first row. It is awaited. */
  onLayout?: ((layout: XlsxLayout) => unknown) | undefined
}

const ALIASES = { sheet: ['sheetName', 'worksheet'], header: ['headers'], skipRows: ['skipLines'] }

async function* withHeader(
  runs: AsyncIterable<SheetRow[]>,
  find: (rows: SheetRow[]) => Promise<number>,
): AsyncGenerator<unknown[]> {
  let sample: SheetRow[] = []
  let sampleBytes = 0
  let toRow: ((row: SheetRow) => unknown) | undefined
  let failure: [error: unknown] | undefined
  const begin = async (): Promise<unknown[]> => {
    const rows = sample
    sample = []
    const top = await find(rows.slice(0, SAMPLE))
    toRow = rowMapper(rows[top] as SheetRow)
    return rows.slice(top + 1).map(toRow)
  }
  try {
    for await (const rows of runs) {
      if (toRow) yield rows.map(toRow)
      else {
        for (const row of rows) sampleBytes += roughBytes(row.cells)
        if (sample.push(...rows) >= SAMPLE || sampleBytes > LARGEST_SAMPLE) yield begin()
      }
    }
  } catch (error) {
    failure = [error]
  }
  if (sample.length) yield begin()
  if (failure) throw failure[0]
}

async function* read(
  source: WorkbookSource,
  { sheet, header, skipRows, onLayout }: ReadXlsxOptions,
): AsyncGenerator<unknown[]> {
  const archive = await Archive.open(source)
  const strings = new SharedStrings()
  try {
    const workbook = await readWorkbook(archive, sheet)
    if (workbook.stringsPath) await readStrings(archive, workbook.stringsPath, strings)
    const runs = readRows(archive, workbook, strings, skipRows ?? 0)
    async function find(rows: SheetRow[]): Promise<number> {
      const { name } = workbook.sheet
      const top = skipRows === undefined ? findHeader(rows, name) : 0
      const headerLine = (rows[top] as SheetRow).number
      await onLayout?.({ sheet: name, headerLine, skipped: rows.slice(0, top).map(rowText) })
      return top
    }
    if (header !== false) return yield* withHeader(runs, find)
    for await (const rows of runs) yield rows.map(({ cells }) => Array.from(cells, cell => cell ?? null))
  } finally {
    strings.close()
    archive.close()
  }
}

/** Reads one sheet as batches of rows. Empty rows are skipped. Leaving the loop closes the file. */
export function readXlsx(
  source: WorkbookSource,
  options: ReadXlsxOptions & { header: false },
): AsyncGenerator<XlsxValue[][]>
export function readXlsx<T = Record<string, XlsxValue>>(
  source: WorkbookSource,
  options?: ReadXlsxOptions,
): AsyncGenerator<T[]>
export function readXlsx(source: WorkbookSource, options: ReadXlsxOptions = {}): AsyncGenerator<unknown[]> {
  const size = batchSize(options)
  if (typeof source !== 'string' && !(source instanceof URL || source instanceof Uint8Array)) {
    invalid('source', "a path or the workbook's bytes", source)
  }
  checkOptions(options, ALIASES, [...Object.keys(ALIASES), 'onLayout'])
  callbacks({ onLayout: options.onLayout })
  flag('header', options.header)
  count('skipRows', options.skipRows ?? 0, 0)
  return pullBatches(
    read(source, options),
    checkLimits({ size, ...(options.size === undefined && DEFAULT_BATCH_CAP) }),
    (ready, rows) => {
      for (const row of rows) ready.add(row)
    },
  )
}

/** Which row is the header: the first, or the one below a title. */
function findHeader(sheetRows: readonly SheetRow[], sheet: string): number {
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
const rowText = ({ cells }: SheetRow): string => Array.from(cells, toName).join('\t').trimEnd()

/** Makes objects of the rows below a header. A column with no name is a key only in rows that fill it. */
function rowMapper(header: SheetRow): (row: SheetRow) => Record<string, XlsxValue> {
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
