import type { Archive } from './archive.js'
import { LONGEST_ROW, LONGEST_TEXT, MOST_COLUMNS, MOST_ROWS, overLimit } from './limits.js'
import { columnIndex, columnName, unescapeText } from './notation.js'
import type { SharedStrings } from './shared-strings.js'
import { toValue, type XlsxValue } from './values.js'
import type { Workbook } from './workbook.js'
import type { Attributes, Visitor } from './xml-parser.js'

export interface SheetRow {
  /** From 1, as the sheet shows it. */
  number: number
  /** By column, with holes for empty cells. */
  cells: XlsxValue[]
}

/** A few bytes of XML can make a row of thousands of columns, so rows are handed on a few at a time. */
const RUN = 16

export function readStrings(archive: Archive, path: string, strings: SharedStrings): Promise<void> {
  const text = new CellText(() => `A text in ${path}`)
  const close = (name: string): void =>
    name === 'si' ? strings.add(text.take('inlineStr') ?? '') : text.close(name)
  return archive.read(path, { open: text.open, text: text.text, close })
}

/** Makes rows of a sheet's XML. */
class RowBuilder implements Visitor {
  /** Whether any cell had something in it, in a skipped row too. */
  sawContent = false
  /** Whether the cells have ended. Only layout follows them. */
  ended = false
  readonly #workbook: Workbook
  readonly #strings: SharedStrings
  readonly #skipRows: number
  readonly #text = new CellText(() => this.#place())
  #rows: SheetRow[] = []
  #row: SheetRow = { number: 0, cells: [] }
  #inRow = false
  #rowLength = 0
  #column = -1
  #cell: Attributes = {}
  #isFormula = false

  constructor(workbook: Workbook, strings: SharedStrings, skipRows: number) {
    this.#workbook = workbook
    this.#strings = strings
    this.#skipRows = skipRows
  }

  readonly open = (name: string, attributes: Attributes): void => {
    if (name === 'c') {
      this.#column = attributes.r ? columnIndex(attributes.r) : this.#column + 1
      this.#cell = attributes
      this.#isFormula = false
    } else if (name === 'row') {
      this.#row = { number: Number(attributes.r ?? this.#row.number + 1), cells: [] }
      this.#inRow = true
      this.#rowLength = 0
      this.#column = -1
    } else if (name === 'f') this.#isFormula = true
    else this.#text.open(name)
  }

  readonly text: (text: string) => void = this.#text.text

  readonly close = (name: string): void => {
    if (name === 'c') this.#closeCell()
    else if (name === 'row') this.#closeRow()
    else if (name === 'sheetData') this.ended = true
    else this.#text.close(name)
  };

  /** Hands over the rows that are whole. */
  *runs(): Generator<SheetRow[]> {
    while (this.#rows.length) yield this.#rows.splice(0, RUN)
  }

  #closeRow(): void {
    this.#inRow = false
    if (this.#row.cells.some(value => value !== '')) this.#rows.push(this.#row)
  }

  #closeCell(): void {
    const content = this.#text.take(this.#cell.t)
    if (content === undefined && !this.#isFormula) return
    this.#checkPlace()
    const value = content === undefined ? null : toValue(content, this.#cell, this.#workbook, this.#strings)
    if (value !== null && value !== '') this.sawContent = true
    if (this.#row.number <= this.#skipRows) return
    if (value === undefined) throw new Error(`${this.#place()} is damaged`)
    if (value !== null) this.#store(value)
    else if (this.#isFormula) {
      throw new Error(
        `${this.#place()} is a formula with no saved result; open and save the workbook in a spreadsheet`,
      )
    }
  }

  #checkPlace(): void {
    const { number } = this.#row
    const { name } = this.#workbook.sheet
    if (!this.#inRow || !Number.isInteger(number) || number < 1 || this.#column < 0)
      throw new Error(`The sheet '${name}' is damaged: a cell near row ${number} has no valid place`)
    if (number > MOST_ROWS) throw overLimit(`Row ${number} of '${name}'`, MOST_ROWS, 'rows')
    if (this.#column >= MOST_COLUMNS) throw overLimit(`Row ${number} of '${name}'`, MOST_COLUMNS, 'columns')
  }

  #store(value: Exclude<XlsxValue, null>): void {
    const { number, cells } = this.#row
    const earlier = cells[this.#column] ?? ''
    if (earlier !== '' && earlier.valueOf() !== value.valueOf())
      throw new Error(`${this.#place()} is damaged: it has two values`)
    if (typeof value === 'string') this.#rowLength += value.length
    if (this.#rowLength > LONGEST_ROW)
      throw overLimit(`Row ${number} of '${this.#workbook.sheet.name}'`, LONGEST_ROW, 'characters')
    cells[this.#column] = value
  }

  #place(): string {
    const column = columnName(Math.min(this.#column, MOST_COLUMNS))
    return `Cell ${column}${this.#row.number} of '${this.#workbook.sheet.name}'`
  }
}

/** The rows that have any value, after the first `skipRows`. Those before an error come out first. */
export async function* readRows(
  archive: Archive,
  workbook: Workbook,
  strings: SharedStrings,
  skipRows: number,
): AsyncGenerator<SheetRow[]> {
  const builder = new RowBuilder(workbook, strings, skipRows)
  try {
    for await (const _ of archive.scan(workbook.sheet.path, builder)) {
      yield* builder.runs()
      if (builder.ended) break
    }
  } catch (error) {
    yield* builder.runs()
    throw error
  }
  if (builder.sawContent) return
  for (const other of workbook.alternatives) {
    const trial = new RowBuilder({ ...workbook, sheet: other }, strings, MOST_ROWS)
    for await (const _ of archive.scan(other.path, trial)) if (trial.sawContent || trial.ended) break
    if (trial.sawContent)
      throw new Error(
        `The sheet '${workbook.sheet.name}' is empty, but '${other.name}' is not; see the sheet option`,
      )
  }
}

/** Each character may be written as an escape of seven, such as `_x000D_`. */
const LONGEST_ESCAPED = 7 * LONGEST_TEXT

/** Gathers the text of a cell or a shared string: its value, or its runs without their phonetic hints. */
class CellText implements Visitor {
  readonly #place: () => string
  #value: string | undefined
  #runs: string | undefined
  #inside: 'value' | 'run' | 'other' = 'other'
  #phonetic = false

  /** `place` names the text in an error. */
  constructor(place: () => string) {
    this.#place = place
  }

  readonly open = (name: string): void => {
    if (name === 'rPh') this.#phonetic = true
    this.#inside = name === 'v' ? 'value' : name === 't' && !this.#phonetic ? 'run' : 'other'
    this.text('')
  }

  readonly text = (text: string): void => {
    if (this.#inside === 'value') this.#value = this.#within((this.#value ?? '') + text, LONGEST_ESCAPED)
    else if (this.#inside === 'run') this.#runs = this.#within((this.#runs ?? '') + text, LONGEST_ESCAPED)
  }

  readonly close = (name: string): void => {
    if (name === 'rPh') this.#phonetic = false
    this.#inside = 'other'
  }

  /** Some programs write both a value and runs. The cell's type says which of them counts. */
  take(type: string | undefined): string | undefined {
    const text = type === 'inlineStr' ? (this.#runs ?? this.#value) : (this.#value ?? this.#runs)
    this.#value = undefined
    this.#runs = undefined
    return text && this.#within(unescapeText(text), LONGEST_TEXT)
  }

  #within(text: string, limit: number): string {
    if (text.length > limit) throw overLimit(this.#place(), LONGEST_TEXT, 'characters')
    return text
  }
}
