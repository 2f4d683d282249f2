import type { Archive, Attributes, Visitor } from './archive.js'
import { columnIndex, columnName, fromDayNumber, unescapeText } from './notation.js'
import type { SharedStrings } from './shared-strings.js'
import type { Workbook } from './workbook.js'

/** An empty cell is `null`. A time of day is text such as `'13:05:00'`, and so is an error such as `'#DIV/0!'`. */
export type XlsxValue = string | number | boolean | Date | null

export interface SheetRow {
  /** From 1, as the sheet shows it. */
  number: number
  /** By column, with holes for empty cells. */
  cells: XlsxValue[]
}

/** Gathers a value, or the runs of a rich text without their phonetic hints. */
class Text implements Visitor {
  value: string | undefined
  #inside = false
  #phonetic = false

  readonly open = (name: string): void => {
    if (name === 'rPh') this.#phonetic = true
    this.#inside = (name === 't' || name === 'v') && !this.#phonetic
    if (this.#inside) this.value ??= ''
  }

  readonly text = (text: string): void => {
    if (this.#inside) this.value += text
  }

  readonly close = (name: string): void => {
    if (name === 'rPh') this.#phonetic = false
    this.#inside = false
  }

  take(): string | undefined {
    const { value } = this
    this.value = undefined
    return value
  }
}

export function readStrings(archive: Archive, path: string, strings: SharedStrings): Promise<void> {
  const text = new Text()
  const close = (name: string): void =>
    name === 'si' ? strings.add(unescapeText(text.take() ?? '')) : text.close(name)
  return archive.read(path, { open: text.open, text: text.text, close })
}

/** Undefined if the cell is damaged. */
function toValue(
  text: string,
  { t: type, s: style }: Attributes,
  workbook: Workbook,
  strings: SharedStrings,
): XlsxValue | undefined {
  if (type === 'str' || type === 'inlineStr' || type === 'e') return unescapeText(text)
  if (!text) return null
  if (type === 's') return strings.get(Number(text))
  if (type === 'b') return text === '1' || text === 'true'
  if (type === 'd') return /^\d{4}-/.test(text) ? new Date(/T[\d:.]*$/.test(text) ? `${text}Z` : text) : text
  const number = Number(text)
  const format = workbook.formats[Number(style ?? 0)] ?? 'number'
  if (Number.isNaN(number)) return undefined
  if (format === 'number') return number
  if (format === 'time' && number >= 0 && number < 1)
    return fromDayNumber(number, 1904).toISOString().slice(11, 23).replace('.000', '')
  return fromDayNumber(number, workbook.since)
}

/** The rows that have any value, after the first `skipRows`. Those before an error come out first. */
export async function* readRows(
  archive: Archive,
  workbook: Workbook,
  strings: SharedStrings,
  skipRows: number,
): AsyncGenerator<SheetRow[]> {
  const text = new Text()
  let rows: SheetRow[] = []
  let row: SheetRow = { number: 0, cells: [] }
  let column = -1
  let cell: Attributes = {}
  let isFormula = false

  function open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      column = attributes.r ? columnIndex(attributes.r) : column + 1
      cell = attributes
      isFormula = false
    } else if (name === 'row') {
      row = { number: Number(attributes.r ?? row.number + 1), cells: [] }
      column = -1
    } else if (name === 'f') isFormula = true
    else text.open(name)
  }

  function closeCell(): void {
    const content = text.take()
    if (row.number <= skipRows) return
    const value = content === undefined ? null : toValue(content, cell, workbook, strings)
    if (value === undefined || (value === null && isFormula)) {
      const fault =
        value === null
          ? 'is a formula with no saved result; open and save the workbook in a spreadsheet'
          : 'is damaged'
      throw new Error(`Cell ${columnName(column)}${row.number} of '${workbook.sheet.name}' ${fault}`)
    }
    if (value !== null) row.cells[column] = value
  }

  function close(name: string): void {
    if (name === 'c') closeCell()
    else if (name !== 'row') text.close(name)
    else if (row.cells.some(value => value !== '')) rows.push(row)
  }

  try {
    for await (const _ of archive.scan(workbook.sheet.path, { open, text: text.text, close })) {
      const ready = rows
      rows = []
      yield ready
    }
  } catch (error) {
    yield rows
    throw error
  }
}
