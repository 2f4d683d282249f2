import { isUsualName } from './cell-kinds.js'
import { sameNames } from './column-names.js'
import { DelimiterCandidate, type SampledRow } from './delimiter-candidate.js'
import { CsvError } from './errors.js'
import type { Dialect } from './options.js'
import { looksLikeRow, SAMPLE } from './title.js'

/** How a file is laid out. */
export interface Layout {
  delimiter: string
  /** Where the table starts in the text, and on which line. */
  start: number
  line: number
  /** Undefined if the table has no header. */
  headerLine?: number
  /** The lines above it that hold something. */
  skipped: string[]
  /** Whether rows end with a delimiter that the header lacks. Undefined if no row was looked at. */
  trails?: boolean
  /** Whether every row that was looked at has one field more than the header. */
  hasRowNames?: boolean
  /** Whether the header reads like the row below it. */
  mayLackHeader?: boolean
}

const DELIMITERS = [',', ';', '\t', '|']

/** How many records settle a table that shows nothing odd. */
const FEW = 10

/** Lets a live stream start after two records. */
function isPlain(
  { rows: [first, second] }: DelimiterCandidate,
  guesses: DelimiterCandidate[],
  dialect: Dialect,
): boolean {
  if (!first || !second || first.filled < 2 || first.width !== second.width) return false
  if (first.malformed || second.malformed) return false
  if (guesses.filter(({ rows: [row] }) => row && row.width > 1 && !row.malformed).length > 1) return false
  if (!dialect.header) return first.filled === first.cells.length || !dialect.columns
  if (first.hasValue || second.afterBlank || (first.isProse && !second.hasValue)) return false
  if (!second.hasValue && second.cells.some(isUsualName) && !first.cells.some(isUsualName)) return false
  const unnamed = first.cells.length - first.filled
  return (
    !unnamed || (unnamed === 1 && (second.kinds[0] === 'number' || (first.filled > 2 && second.hasValue)))
  )
}

/** Whether more rows are unlikely to change the picture. They may while all so far could be notes. */
function isSettled({ top, head, body }: DelimiterCandidate): boolean {
  if (!head || !top.sure || body.length < FEW - 1) return false
  if (head.filled > 1)
    return 2 * head.filled > head.cells.length && body.some(row => row.kinds[0] !== 'word' || row.filled > 2)
  return body.every(row => row.filled === 1 && !row.raw.includes(' '))
}

/** Whether `other` reads this guess's header as a row of a table that starts earlier. */
function isRowOf({ head }: DelimiterCandidate, other: DelimiterCandidate): boolean {
  if (!other.top.sure || other.fit < 0.5) return false
  return other.body.some(row => row.line === head?.line && other.match(row) > 0.5)
}

/** Text often holds a pipe, so a line with none is taken to head one column, unless it reads as an even table's title. */
function isPipeInText({ delimiter, top, head, rows, fit }: DelimiterCandidate): boolean {
  if (delimiter !== '|' || top.sure || rows[0]?.width !== 1) return false
  return fit < 1 || !!head?.isProse || !rows[0].raw.includes(' ')
}

/** Best first: by how well the rows fit, and then by how few are dropped. */
function rank(guesses: DelimiterCandidate[]): DelimiterCandidate[] {
  const possible = guesses.filter(
    guess =>
      !guess.top.at ||
      guesses.length === 1 ||
      !(isPipeInText(guess) || guesses.some(other => isRowOf(guess, other))),
  )
  const score = ({ fit, top }: DelimiterCandidate): number => (top.sure ? fit : fit - 0.5)
  const lineOf = ({ head }: DelimiterCandidate): number => head?.line ?? 0
  return possible.sort((a, b) => score(b) - score(a) || (a.fit < 0 ? 0 : lineOf(a) - lineOf(b)))
}

function refuseDoubt(best: DelimiterCandidate, second: DelimiterCandidate | undefined): void {
  const head = best.head as SampledRow
  if (best.fit >= 0 && second?.fit === best.fit && second.head?.line === head.line) {
    const [one, other] = [best, second].map(({ delimiter }) => JSON.stringify(delimiter))
    throw new CsvError(head.line, `could have ${one} or ${other} between its fields`, 'delimiter')
  }
  if (!best.top.sure) throw doubtfulTitle(best)
}

function doubtfulTitle({ rows, top }: DelimiterCandidate): CsvError {
  const [first, head] = [rows[0], rows[top.at]] as [SampledRow, SampledRow]
  // `comment` must not skip the header too.
  const commented = rows.findIndex(row => !row.raw.startsWith('#')) === top.at
  const reason = `could be the header, or a ${commented ? 'comment' : 'title'} above line ${head.line}`
  return new CsvError(first.line, reason, commented ? 'comment' : 'skipRows')
}

/**
 * Notes of a label and a value each pass for a table, until a wider header comes. If that has arrived already, the
 * refusal that it would cause anyway comes before any note has gone out as a row.
 */
export function refuseNotes(text: string, { delimiter, start, line }: Layout, dialect: Dialect): void {
  const ahead = new DelimiterCandidate(text.slice(start), line, delimiter, dialect)
  const [first, head] = [ahead.rows[0], ahead.head]
  if (dialect.header && first && head && head.used > first.width) throw doubtfulTitle(ahead)
}

/** Works out the layout from the first lines. Undefined if it takes more of them, which it never does when `last`. */
export function findLayout(text: string, dialect: Dialect, last: boolean): Layout | undefined {
  const declared = /^sep=([^\r\n])\1*(\r\n?|\n|$)/i.exec(text)
  const afterDeclared = declared?.[0].length ?? 0
  let start = afterDeclared
  let line = declared ? 2 : 1
  for (const lineEnd = /\r\n?|\n/g; line <= (dialect.skipRows ?? 0); line++) {
    lineEnd.lastIndex = start
    const found = lineEnd.test(text)
    if (!found && !last) return undefined
    start = found ? lineEnd.lastIndex : text.length
    if (!found) break
  }
  const skipped = text.slice(afterDeclared, start).match(/[^\r\n]+/g) ?? []
  const given = dialect.delimiter ?? declared?.[1]
  if (given && !dialect.header && !dialect.columns) return { delimiter: given, start, line, skipped }

  const delimiters = given ? [given] : DELIMITERS.filter(each => each !== dialect.quote)
  const guesses = delimiters.map(
    delimiter => new DelimiterCandidate(text.slice(start), line, delimiter, dialect),
  )
  const [best, second] = rank(guesses) as [DelimiterCandidate, DelimiterCandidate?]
  const overflow = guesses.find(guess => !guess.rows.length && guess.overflow)?.overflow
  if (overflow && best.fit < 0) throw overflow
  const seenAll = last || best.overflow || guesses.some(({ rows }) => rows.length >= SAMPLE)
  // A first record with a value in it waits for the second, which shows whether it is a header.
  const isHeaderClear = !dialect.assumesHeader || !best.head?.hasValue || best.body.length > 0
  const nothingToGuess = given && dialect.skipRows !== undefined && best.head && isHeaderClear
  if (!seenAll && !nothingToGuess && !isPlain(best, guesses, dialect) && !isSettled(best)) return undefined

  const { delimiter, head, top, rows } = best
  const trails = best.body.length ? best.trails : undefined
  if (!head) return { delimiter, start, line, skipped }
  refuseDoubt(best, second)
  const hasHeader = dialect.header || (dialect.columns && sameNames(head.cells, dialect.columns))
  if (!hasHeader) return { delimiter, start, line, skipped, trails: trails || undefined }
  const title = rows.slice(0, top.at).map(row => row.raw)
  return {
    delimiter,
    start: start + head.start,
    line: head.line,
    headerLine: head.line,
    skipped: [...skipped, ...title],
    trails,
    hasRowNames: !trails && best.body.every(row => row.width === head.width + 1),
    mayLackHeader: looksLikeRow(head, best.body[0]),
  }
}
