// The one rule by which CSV files and sheets find their header. It is the first row, unless a later one heads the
// table better. Rows are dropped only on strong evidence; on weaker evidence the caller has to say.
import { type CellKind, isUsualName, kindOf } from './cell-kinds.js'

/** The most rows that are looked at to find the header. */
export const SAMPLE = 64
/** The most cells of each. */
export const SAMPLED_CELLS = 1000

/** One of the first rows of a CSV file or a sheet. Blank rows are not among them. */
export class TopRow {
  readonly cells: readonly string[]
  readonly kinds: readonly CellKind[]
  /** How many of its cells hold something. */
  readonly filled: number
  readonly afterBlank: boolean
  /** Its count of fields, empty ones too. All rows of a sheet have the same. */
  readonly width: number

  constructor(cells: readonly string[], afterBlank: boolean, width = 0) {
    this.cells = cells
    this.kinds = cells.map(kindOf)
    this.filled = this.kinds.filter(kind => kind !== 'empty').length
    this.afterBlank = afterBlank
    this.width = width
  }

  get hasValue(): boolean {
    return this.kinds.some(kind => kind === 'number' || kind === 'address')
  }

  /** Whether it reads as a comment, or as a sentence that was cut at its commas. */
  get isProse(): boolean {
    return /^#\s/.test(this.cells[0] ?? '') || this.cells.slice(1).some(cell => /^ \S/.test(cell))
  }
}

/** Which row is the header. Unless that is `sure`, the first row could be it as well. */
export interface Top {
  readonly at: number
  readonly sure: boolean
}

type Verdict = 'header' | 'doubtful' | 'row'

const ENTRY = /^[^\s:#]+( [^\s\d]+)?$/
const MISSING = /^\s*(n\/?a|nan|null|\\N|[?-])\s*$/i

const isValue = (kind: CellKind | undefined): boolean => !!kind && kind !== 'empty' && kind !== 'word'
const most = <T>(all: readonly T[], test: (each: T) => boolean): boolean =>
  all.length > 0 && 2 * all.filter(test).length >= all.length

/** A row below the first that might be the header, with what speaks for and against it. */
class Candidate {
  readonly #row: TopRow
  readonly #first: TopRow
  readonly #above: readonly TopRow[]
  readonly #below: readonly TopRow[]
  readonly #titleCells: number

  constructor(rows: readonly TopRow[], at: number) {
    this.#row = rows[at] as TopRow
    this.#first = rows[0] as TopRow
    this.#above = rows.slice(0, at)
    this.#below = rows.slice(at + 1)
    this.#titleCells = Math.max(...this.#above.map(row => row.filled))
  }

  judge(): Verdict {
    const row = this.#row
    if (row.kinds.includes('address')) return 'row'
    if (row.filled < 2) return this.#judgeSingle()
    if (row.filled <= this.#titleCells) return this.#judgeNoWider()
    if (!this.#holdsNames()) return this.#judgeValues()
    if (!this.#below.length) return this.#judgeLast()
    if (!this.#headsWiderRows() && (!this.#namesValues() || this.#continuesValues())) {
      const standsOut =
        this.#standsApart() || this.#hasUsualName() || (this.#above.length === 1 && row.filled > 2)
      return standsOut && !this.#firstNamesTable() ? 'doubtful' : 'row'
    }
    if (this.#firstNamesTable()) return this.#judgeBelowNames()
    return this.#isSurelyHeader() ? 'header' : 'doubtful'
  }

  /** A title and the name of a lone column look alike, so two signs of a header raise a doubt and no more. */
  #judgeSingle(): Verdict {
    const isOneColumn = this.#titleCells === 1 && this.#below.every(row => row.filled === 1)
    if (!isOneColumn || !this.#holdsNames() || this.#above.slice(1).some(row => row.hasValue)) return 'row'
    const signs = [this.#namesValues(), this.#standsApart(), this.#hasUsualName()]
    return signs.filter(Boolean).length > 1 ? 'doubtful' : 'row'
  }

  /** Some row above has as many cells, so it takes an oddity up there to raise a doubt. */
  #judgeNoWider(): Verdict {
    const [row, first] = [this.#row, this.#first]
    if (!this.#holdsNames() || !this.#namesValues() || row.cells.join() === first.cells.join()) return 'row'
    if (first.filled === 1 && this.#above.every(line => line.filled === 1 || line.isProse)) return 'header'
    const misfit = this.#onlyItFits()
    if (misfit && this.#standsApart()) return 'header'
    if (!misfit && !first.hasValue && first.cells.some(isUsualName) && !row.cells.some(isUsualName))
      return 'row'
    const odd =
      first.hasValue || (!row.isProse && this.#hasUsualName() && (first.isProse || this.#namesPlainly()))
    return this.#standsApart() || (this.#above.length === 1 && (misfit || odd)) ? 'doubtful' : 'row'
  }

  /** Numbers and dates do name columns at times, but never surely. */
  #judgeValues(): Verdict {
    if (!this.#headsWiderRows() || this.#firstNamesTable() || this.#continuesValues()) return 'row'
    const first = this.#first
    const hasGap = first.kinds.slice(0, first.filled).includes('empty')
    return first.filled === 1 || (hasGap && !isValue(this.#row.kinds[0])) ? 'doubtful' : 'row'
  }

  /** Either a table with no rows, or the last row of a list. */
  #judgeLast(): Verdict {
    if (!this.#standsApart() || this.#firstNamesTable()) return 'row'
    return this.#hasUsualName() || this.#above.length === 1 ? 'header' : 'doubtful'
  }

  /** The first row would make a good header too. */
  #judgeBelowNames(): Verdict {
    const looksLikeHeader = this.#namesValues() || this.#hasUsualName()
    if (this.#standsApart() && (looksLikeHeader || this.#onlyItFits())) return 'header'
    return looksLikeHeader || this.#standsApart() ? 'doubtful' : 'row'
  }

  #isSurelyHeader(): boolean {
    const [row, first] = [this.#row, this.#first]
    if (this.#namesValues()) return this.#standsApart() || this.#hasUsualName() || !this.#followsList()
    const next = this.#below[0] as TopRow
    const recurs = this.#below.some(({ cells }) => cells.some((cell, at) => cell && cell === row.cells[at]))
    if (recurs || next.filled > row.filled) return false
    if (this.#hasUsualName()) return true
    if (row.isProse) return false
    if (this.#standsApart() || this.#above.every(line => line.cells[0]?.startsWith('# '))) return true
    // A header seldom names just one of many columns. Without padding, though, they may be one column's text.
    if (this.#titleCells > 1 || this.#above.some(line => line.cells.some(isUsualName))) return false
    if (first.width === row.width) return row.filled >= 3 && this.#above.length === 1
    return (
      row.filled >= 4 &&
      !!first.cells[0]?.includes(' ') &&
      this.#below.every(each => each.width === row.width)
    )
  }

  #column(at: number): CellKind[] {
    return this.#below.map(row => row.kinds[at] ?? 'empty').filter(kind => kind !== 'empty')
  }

  #holdsNames(): boolean {
    const { hasValue, kinds } = this.#row
    return !hasValue && !kinds.some((kind, at) => kind === 'year' && this.#column(at)[0] === 'year')
  }

  /** Whether one of its names stands over a column of numbers, dates or addresses. */
  #namesValues(): boolean {
    return this.#row.kinds.some((kind, at) => {
      const column = kind === 'empty' ? [] : this.#column(at)
      return isValue(column[0]) && most(column, isValue)
    })
  }

  #hasUsualName(): boolean {
    return this.#row.cells.some(isUsualName) && !this.#first.cells.some(isUsualName)
  }

  /** One usual name among words may be data, as in a table of settings. Two are not, nor is one over values. */
  #namesPlainly(): boolean {
    const { cells } = this.#row
    const overValues = cells.some((cell, at) => isUsualName(cell) && most(this.#column(at), isValue))
    return overValues || cells.filter(isUsualName).length > 1
  }

  /** A blank row says nothing in a file that has one after every row. */
  #standsApart(): boolean {
    return this.#row.afterBlank && !this.#below[0]?.afterBlank
  }

  /** Whether the rows below have its count of fields, and not that of the first row. */
  #onlyItFits(): boolean {
    const { width } = this.#row
    const fitsFirst = this.#below.some(row => row.width === this.#first.width && row.width > 1)
    return width !== this.#first.width && !fitsFirst && most(this.#below, row => row.width === width)
  }

  #headsWiderRows(): boolean {
    return this.#onlyItFits() || most(this.#below, row => row.filled > this.#titleCells)
  }

  /** Whether the rows above read as a name and its entries, of a word or two each, rather than as notes. */
  #followsList(): boolean {
    return most(this.#above.slice(1), row => !row.afterBlank && ENTRY.test(row.cells[0] ?? ''))
  }

  /** Whether the values of the first column have begun above it. */
  #continuesValues(): boolean {
    return most(this.#above.slice(1), row => isValue(row.kinds[0])) && isValue(this.#column(0)[0])
  }

  /** Whether the first row names most of the columns, or all but those in a blank corner. */
  #firstNamesTable(): boolean {
    const { filled, kinds } = this.#first
    const corner = kinds.findIndex(kind => kind !== 'empty')
    const reachesEnd = corner > 0 && corner + filled > this.#row.kinds.findLastIndex(kind => kind !== 'empty')
    return reachesEnd || 2 * filled > this.#row.filled
  }
}

/** Whether the row reads as one of a table or a list, and not as prose, a comment or a labelled note. */
function isData(row: TopRow, at: number): boolean {
  const text = row.cells.find(cell => cell.trim())?.trim() ?? ''
  if (/^#|:$/.test(text)) return false
  if (row.filled > 1) return row.hasValue || !row.isProse
  return at > 0 && (row.hasValue || /^[\p{LC}\d_.-]+$|[,;\t|]\S/u.test(text))
}

/** Rows of data are never surely a title, however well a later row heads a table. */
export function findTop(rows: readonly TopRow[]): Top {
  const { at, sure } = likeliestTop(rows)
  return { at, sure: sure && rows.slice(0, at).filter(isData).length < 2 }
}

/** Whether the row that is taken for the header reads like the one below it, and names none of its values. */
export function looksLikeRow({ cells, kinds, hasValue }: TopRow, below: TopRow | undefined): boolean {
  if (!below) return hasValue
  const isName = (at: number): boolean => kinds[at] === 'word' && !MISSING.test(cells[at] as string)
  if (below.kinds.some((kind, at) => isValue(kind) && isName(at))) return false
  if (kinds.some((kind, at) => isValue(kind) && kind === below.kinds[at])) return true
  const repeats = cells.filter((cell, at) => cell.trim() && cell === below.cells[at]).length
  return hasValue || (repeats > 0 && cells.join() !== below.cells.join())
}

function likeliestTop(rows: readonly TopRow[]): Top {
  for (let at = 1; at < rows.length; at++) {
    const verdict = new Candidate(rows, at).judge()
    if (verdict === 'row') continue
    // This row may in turn be a wider line of the title.
    const further = likeliestTop(rows.slice(at))
    if (!further.at) return { at, sure: verdict === 'header' }
    const last = at + further.at
    return {
      at: last,
      sure: new Candidate(rows, last).judge() === 'header' && (further.sure || verdict !== 'header'),
    }
  }
  return { at: 0, sure: true }
}

/** What a command says when it has taken lines for a title. `option` is spelled as its user would type it. */
export function titleNote(
  skipped: readonly string[],
  headerLine: number | undefined,
  option: string,
): string {
  const lines = skipped.length === 1 ? '1 line' : `${skipped.length} lines`
  return `skipped ${lines} above the header on line ${headerLine}; see ${option}`
}
