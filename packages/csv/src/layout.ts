import { CsvError } from './errors.js'
import type { Dialect } from './options.js'
import { isYear, SAMPLE, type TopRow, titleLength } from './title.js'
import { Tokenizer } from './tokenizer.js'

/** How a file is laid out. */
export interface Layout {
  delimiter: string
  /** Where the table starts in the text, and on which line. */
  start: number
  line: number
}

interface Row extends TopRow {
  cells: string[]
  line: number
  start: number
  malformed: boolean
}

/** What the top of the file looks like if it has this delimiter. */
interface Guess {
  delimiter: string
  rows: Row[]
  /** Which row starts the table. Those above it are a title. */
  top: number
  /** The share of the later rows that are as wide as that one; -1 if the delimiter makes no table. */
  fit: number
}

const DELIMITERS = [',', ';', '\t', '|']

/** A number or a date. */
const isValue = (cell: string): boolean => /^\s*[-+]?\d[\d.,:/ -]*$/.test(cell) && !isYear(cell.trimStart())

export function sameNames(cells: readonly (string | null)[], columns: readonly string[]): boolean {
  return (
    cells.length === columns.length && columns.every((name, at) => name.trim() === (cells[at] ?? '').trim())
  )
}

function sample(text: string, delimiter: string, quote: string, line: number): Row[] {
  const tokens = new Tokenizer(delimiter, quote, false, line)
  const rows: Row[] = []
  tokens.push(text)
  for (let afterBlank = false; rows.length < SAMPLE && tokens.read(); afterBlank = tokens.blank) {
    const { fields, width, line, start, malformed } = tokens
    if (tokens.blank) continue
    const cells = fields.slice(0, width) as string[]
    rows.push({ cells, filled: cells.filter(cell => cell.trim()).length, line, start, malformed, afterBlank })
  }
  return rows
}

function fitOf(rows: Row[], top: number): number {
  const [first, ...rest] = rows.slice(top)
  if (!first || first.cells.length < 2 || first.malformed) return -1
  const alike = rest.filter(row => row.cells.length === first.cells.length && !row.malformed)
  return rest.length ? alike.length / rest.length : top ? 0 : 1
}

function findTop(rows: Row[], { header, columns, skipRows }: Dialect): number {
  if (skipRows !== undefined) return 0
  return titleLength(rows, {
    mayBeTitle: row => row.filled === 1 && !!row.cells[0],
    standsApart: row => row.filled > 1 && fitOf(rows, 0) < 0.5,
    headsTable: (row, at) =>
      header
        ? fitOf(rows, at) >= 0.5 || (at === rows.length - 1 && row.afterBlank)
        : !!columns && sameNames(row.cells, columns),
  })
}

/** A single column whose values hold commas looks much like a title above a table. */
function isSurelyHeader({ rows, top }: Guess): boolean {
  const [title, header, below] = [rows[0], rows[top], rows[top + 1]] as [Row, Row, Row?]
  if (header.cells.some(isValue)) return false
  if (header.afterBlank || title.cells.length > 1 || below?.cells.some(isValue)) return true
  return title.cells[0]?.includes(' ') === true && !header.cells.some(cell => cell.startsWith(' '))
}

/** Lets a live stream start after two records. */
function isPlain({ rows: [first, second] }: Guess, guesses: Guess[]): boolean {
  if (!first || !second || first.filled < 2 || fitOf([first, second], 0) < 1) return false
  return guesses.filter(guess => fitOf(guess.rows.slice(0, 1), 0) > 0).length === 1
}

/** Works out the layout from the first lines. Undefined if it takes more of them, which it never does when `last`. */
export function findLayout(text: string, dialect: Dialect, last: boolean): Layout | undefined {
  const declared = /^sep=([^\r\n])\1*(\r\n?|\n|$)/i.exec(text)
  let start = declared?.[0].length ?? 0
  let line = declared ? 2 : 1
  for (const lineEnd = /\r\n?|\n/g; line <= (dialect.skipRows ?? 0); line++) {
    lineEnd.lastIndex = start
    if (!lineEnd.test(text)) return last ? { delimiter: ',', start: text.length, line } : undefined
    start = lineEnd.lastIndex
  }
  const given = dialect.delimiter ?? declared?.[1]
  const mayHaveTitle = dialect.skipRows === undefined && (dialect.header || dialect.columns)
  if (given && !mayHaveTitle) return { delimiter: given, start, line }

  const guesses = (given ? [given] : DELIMITERS.filter(each => each !== dialect.quote)).map(delimiter => {
    const rows = sample(text.slice(start), delimiter, dialect.quote, line)
    const top = findTop(rows, dialect)
    const wrongWidth =
      !dialect.header && dialect.columns && rows[top]?.cells.length !== dialect.columns.length
    return { delimiter, rows, top, fit: wrongWidth ? -1 : fitOf(rows, top) }
  })
  const [best, second] = guesses.toSorted((a, b) => b.fit - a.fit) as [Guess, Guess?]
  if (!last && !isPlain(best, guesses) && guesses.every(({ rows }) => rows.length < SAMPLE)) return undefined

  const top = best.rows[best.top]
  if (!top || (best.fit < 0 && !best.top)) return { delimiter: best.delimiter, start, line }
  if (second?.fit === best.fit) {
    const [one, other] = [best, second].map(({ delimiter }) => JSON.stringify(delimiter))
    throw new CsvError(top.line, `could have ${one} or ${other} between its fields`, 'delimiter')
  }
  if (best.top && dialect.header && !isSurelyHeader(best)) {
    throw new CsvError(
      best.rows[0]?.line ?? line,
      `could be the header, or a title above line ${top.line}`,
      'skipRows',
    )
  }
  return { delimiter: best.delimiter, start: start + top.start, line: top.line }
}
