import { CsvError } from './errors.js'
import type { Dialect } from './options.js'
import { Tokenizer } from './tokenizer.js'

/** How a file is laid out. */
export interface Layout {
  delimiter: string
  /** Where the table starts in the text, and on which line. */
  start: number
  line: number
}

interface Row {
  cells: string[]
  line: number
  start: number
  malformed: boolean
  afterBlank: boolean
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
/** Most records to look at. */
const SAMPLE = 10

const filled = ({ cells }: Row): number => cells.filter(cell => cell.trim()).length
const isLone = (row: Row): boolean => filled(row) === 1 && !!row.cells[0]
/** A number or a date. A year alone may well name a column. */
const isValue = (cell: string): boolean => /^\s*(?!(19|20)\d\d$)[-+]?\d[\d.,:/ -]*$/.test(cell)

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
    if (!tokens.blank)
      rows.push({ cells: fields.slice(0, width) as string[], line, start, malformed, afterBlank })
  }
  return rows
}

function fitOf(rows: Row[], top: number): number {
  const [first, ...rest] = rows.slice(top)
  if (!first || first.cells.length < 2 || first.malformed) return -1
  const alike = rest.filter(row => row.cells.length === first.cells.length && !row.malformed)
  return rest.length ? alike.length / rest.length : top ? 0 : 1
}

/** Title lines have one cell each, or have fewer than the table and stand apart from it. */
function findTop(rows: Row[], { header, columns, skipRows }: Dialect): number {
  if (skipRows !== undefined) return 0
  const top = rows.findIndex((row, at) => {
    const above = rows.slice(0, at)
    const apart = row.afterBlank && above.every(title => filled(title) < filled(row)) && fitOf(rows, 0) < 0.5
    const titled = at > 0 && filled(row) > 1 && (apart || above.every(isLone))
    if (!titled) return false
    return header
      ? fitOf(rows, at) >= 0.5 || (at === rows.length - 1 && row.afterBlank)
      : !!columns && sameNames(row.cells, columns)
  })
  return Math.max(top, 0)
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
  if (!first || !second || filled(first) < 2 || fitOf([first, second], 0) < 1) return false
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
