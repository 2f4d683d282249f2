import { isAscii, isUtf8 } from 'node:buffer'
import type * as Csv from '@batch/csv/internal'
import type { Table } from '@batch/csv/internal'
import { BYTES, decodeAs, decodeEachLine, WholeLines } from '@batch/text/internal'
import { EXIT, Fatal } from '../../process/exit.js'
import { counted, say, sayOnce } from '../../process/say.js'
import type { Span } from '../../records/span.js'
import { InputBuffer, type Splitter } from '../splitter.js'

export type CsvLibrary = typeof Csv

const LF = 10
const CR = 13
/** The bytes of a byte-order mark in UTF-8. */
const MARK_LENGTH = 3

const FLAGS: Record<string, string> = {
  delimiter: '--delimiter',
  skipRows: '--skip-rows',
  maxRecordBytes: '--max-line',
  ragged: '--ragged',
  backslashEscapes: '--backslash-escapes',
  comment: '--comment',
  encoding: '--encoding',
  header: '--no-header',
  quote: '--quote none',
  columns: '--header --columns, with a name for every field',
}

/** Adds the flag for the library's option, if there is one. */
function advise(reason: string, option: string | undefined): string {
  const flag = option && FLAGS[option]
  return flag ? `${reason}; see ${flag}` : reason
}

/** Takes off what `advise` has added. */
export const withoutAdvice = (fault: string): string => fault.replace(/; see --[^;]+$/, '')

export interface SplitterSetup {
  /** The input's encoding, where it is given or marked. */
  encoding(): string | undefined
  copyNote: CopyNote | undefined
  /** Whether plain rows get spans of their own. */
  partsPlain: boolean
}

/** Cuts bytes into CSV records. The parser is given their text, as in `readCsv`, and line ends tie the two together. */
export class RecordSplitter implements Splitter {
  count = 0
  /** That of the first file which is not empty. */
  table: Csv.Table

  #table: Csv.Table
  readonly #dialect: Csv.Dialect
  readonly #csv: CsvLibrary
  readonly #lines = new WholeLines(BYTES, { loneCr: true })
  /** Whether a title, once found, is news to the user. */
  #owesNote: boolean
  readonly #setup: SplitterSetup
  /** The encoding that the first bytes beyond ASCII suggest. */
  #guess: string | undefined
  readonly #input = new InputBuffer()
  /** What the marked rows have in common: their number of lines, and the length of their line end. */
  #rowLines = 1
  #ending = 1
  /** Whether the marked rows are plain, and kept apart as such. */
  #isPlain = false

  constructor(csv: CsvLibrary, dialect: Csv.Dialect, setup: SplitterSetup) {
    this.#csv = csv
    this.#dialect = dialect
    this.#setup = setup
    this.#owesNote = dialect.skipRows === undefined
    this.table = this.#newTable(dialect.delimiter)
    this.#table = this.table
  }

  get hasRest(): boolean {
    return this.#lines.waiting > 0 || this.#input.filled > this.#input.start
  }

  push(chunk: Uint8Array, spans: Span[]): void {
    this.#take(this.#lines.push(chunk), false, spans)
  }

  end(spans: Span[]): void {
    this.#take([this.#lines.end()], true, spans)
  }

  flush(spans: Span[]): void {
    if (this.#table.settle()) this.#take([], false, spans)
  }

  restart(): void {
    const { delimiter = this.#dialect.delimiter } = this.table.layout ?? {}
    this.#table = this.#newTable(delimiter)
    this.#guess = undefined
    if (!this.table.width) this.table = this.#table
    this.count = 0
    this.#owesNote = this.#dialect.skipRows === undefined
  }

  release(spans: readonly Span[]): void {
    this.#input.release(spans)
  }

  #newTable(delimiter: string | undefined): Table {
    const table = new this.#csv.Table({ ...this.#dialect, delimiter })
    table.onDoubt = (line, reason, option) =>
      say(`line ${line} ${option ? advise(reason, option) : `${reason}; give each file its own -a`}`)
    return table
  }

  /** Any bytes may pass, so a line that is not in the encoding is taken as Latin-1. Only its layout matters here. */
  #decode(bytes: Buffer): string {
    const known = this.#setup.encoding()
    if (!known && isAscii(bytes)) return bytes.toString('latin1')
    const encoding = known ?? this.#guessEncoding(bytes)
    return (
      decodeAs(encoding, bytes) ??
      decodeEachLine(bytes, line => decodeAs(encoding, line) ?? decodeAs('latin1', line))
    )
  }

  /** The detector is asked only about records that are cut already, which is too late to find a name in them. */
  #guessEncoding(bytes: Buffer): string {
    this.#guess ??= isUtf8(bytes) ? 'utf-8' : this.#csv.WESTERN
    const { columns, comment = '' } = this.#dialect
    if (this.#guess !== 'utf-8' && /[^\P{L}\0-\xff]/u.test(`${columns}${comment}`))
      sayOnce('the input is not UTF-8, so --columns or --comment may not match its text; see --encoding')
    return this.#guess
  }

  #noteTitle(): void {
    const { layout } = this.#table
    if (!this.#owesNote || !layout?.skipped.length) return
    this.#owesNote = false
    say(this.#csv.titleNote(layout.skipped, layout.headerLine, '--skip-rows'))
  }

  #take(runs: Uint8Array[], last: boolean, spans: Span[]): void {
    const table = this.#table
    const input = this.#input
    for (const run of runs) input.append(run)
    const added = runs.reduce((sum, run) => sum + run.length, 0)
    try {
      table.push(this.#decode(input.buffer.subarray(input.filled - added, input.filled)), last)
      this.#noteTitle()
      this.#cutRecords(spans)
      if (this.#lines.waiting > this.#dialect.maxRecordBytes + 1) throw table.tooLong(table.comingLine)
    } catch (error) {
      if (!(error instanceof this.#csv.CsvError)) throw error
      throw new Fatal(EXIT.io, `line ${error.line} ${advise(error.reason, error.option)}`)
    } finally {
      this.#cutRows(spans)
    }
  }

  #cutRecords(spans: Span[]): void {
    const table = this.#table
    const { tokens } = table
    const input = this.#input
    const { copyNote, partsPlain } = this.#setup
    let next = input.start
    if (tokens.nextLine - 1 > this.count) {
      this.count = tokens.nextLine - 1
      next = pastLines(input, next, this.count)
      input.mark(next)
      spans.push({ ...input.cut(1, this.count, 0), skipped: true })
    }
    for (;;) {
      const from = tokens.next
      const isPlain = table.passRow()
      const kind = isPlain ? 'row' : table.read()
      const marks = (kind ? tokens.start : tokens.next) - from
      if (marks) {
        this.#cutRows(spans)
        next += marks * MARK_LENGTH
        input.start = next
      }
      if (!kind) return
      if (table !== this.table) this.#checkWidth()
      if (kind === 'row') copyNote?.see(table, isPlain)
      const lines = tokens.nextLine - tokens.line
      const ending = tokens.next - tokens.end
      const plain = isPlain && partsPlain
      const isAlike = lines === this.#rowLines && ending === this.#ending && plain === this.#isPlain
      if (kind !== 'row' || !isAlike) this.#cutRows(spans)
      // A line has at least as many bytes as characters.
      next = pastLines(input, lines > 1 ? next : next + tokens.end - tokens.start, lines)
      input.mark(next)
      this.count = tokens.nextLine - 1
      this.#rowLines = lines
      this.#ending = ending
      this.#isPlain = plain
      if (kind === 'row') continue
      const fault = kind === 'bad' ? advise(table.reason, table.remedy) : undefined
      // With no header asked for, this one only repeats `--columns`.
      const skipped = kind === 'blank' || (kind === 'header' && !this.#dialect.header)
      spans.push({ ...input.cut(tokens.line, this.count, ending), skipped, fault })
    }
  }

  /** Without a header to compare, a later file must at least be as wide as the first. */
  #checkWidth(): void {
    const { width, tokens } = this.#table
    if (this.#dialect.header || !width || !this.table.width || width === this.table.width) return
    throw new Fatal(
      EXIT.io,
      `line ${tokens.line} has ${counted(width, 'field', 'fields')}, and the first file has ${this.table.width}`,
    )
  }

  #cutRows(spans: Span[]): void {
    const lines = this.#input.marked * this.#rowLines
    if (!lines) return
    const span = this.#input.cut(this.count - lines + 1, this.count, this.#ending)
    spans.push(this.#isPlain ? { ...span, plain: true } : span)
  }
}

/** Where the input goes on after so many line ends. */
function pastLines({ buffer, filled }: InputBuffer, from: number, lines: number): number {
  let at = from
  for (let left = lines; left && at < filled; ) {
    const byte = buffer[at++]
    if (byte === LF || (byte === CR && (at === filled || buffer[at] !== LF))) left--
  }
  return at
}

export const mayRunCopy = (argv: readonly string[]): boolean => /\bpsql\b/.test(argv.join(' '))

/** PostgreSQL reads two kinds of record otherwise than we do, and then loses rows with no error. Tells of the first. */
export class CopyNote {
  #isSaid = false

  /** `isPlain` says that the record has quotes only around whole fields. */
  see({ tokens, layout }: Table, isPlain: boolean): void {
    if (this.#isSaid) return
    if (tokens.end - tokens.start === 2 && tokens.raw === '\\.')
      this.#say(tokens.line, 'is \\., where psql ends the data', 'drop the rows after it')
    else if (!isPlain && hasInnerQuote(tokens.raw, layout?.delimiter ?? ','))
      this.#say(tokens.line, 'has a quote inside an unquoted field', 'drop the quote, or merge rows')
  }

  #say(line: number, fault: string, effect: string): void {
    this.#isSaid = true
    say(`line ${line} ${fault}, so COPY may ${effect}; quote such fields, or use loadCsv of @batch/connect`)
  }
}

function hasInnerQuote(record: string, delimiter: string): boolean {
  const beforeOpening = record
    .split('"')
    .slice(0, -1)
    .filter((_, at) => at % 2 === 0)
  return beforeOpening.some(text => text.slice(text.lastIndexOf(delimiter) + 1).trim())
}
