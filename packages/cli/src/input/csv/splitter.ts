import type * as Csv from '@batch/csv/internal'
import type { Table } from '@batch/csv/internal'
import { BYTES, WholeLines } from '@batch/text/internal'
import { EXIT, Fatal } from '../../process/exit.js'
import { say } from '../../process/say.js'
import type { Span } from '../../records/span.js'
import { InputBuffer, type Splitter } from '../splitter.js'

export type CsvLibrary = typeof Csv

const FLAGS: Record<string, string> = {
  delimiter: '--delimiter',
  skipRows: '--skip-rows',
  maxRecordBytes: '--max-line',
  ragged: '--ragged',
  backslashEscapes: '--backslash-escapes',
  comment: '--comment',
}

/** Adds the flag for the library's option, if there is one. */
function advise(reason: string, option: string | undefined): string {
  const flag = option && FLAGS[option]
  return flag ? `${reason}; see ${flag}` : reason
}

/** Takes off what `advise` has added. */
export const withoutAdvice = (fault: string): string => fault.replace(/; see --\S+$/, '')

/** Cuts bytes into CSV records. The parser is given one character for each byte, so its places are ours. */
export class RecordSplitter implements Splitter {
  count = 0
  /** That of the first file which is not empty. */
  table: Csv.Table

  #table: Csv.Table
  readonly #dialect: Csv.Dialect
  readonly #csv: CsvLibrary
  readonly #lines = new WholeLines(BYTES, { loneCr: true })
  readonly #maxLine: number
  /** Whether a title, once found, is news to the user. */
  #owesNote: boolean
  readonly #copyNote: CopyNote | undefined
  readonly #input = new InputBuffer()
  /** What the marked rows have in common: their number of lines, and the length of their line end. */
  #rowLines = 1
  #ending = 1
  /** Whether plain rows get spans of their own, and whether the marked rows are such. */
  readonly #partsPlain: boolean
  #isPlain = false
  readonly #wantsHeader: boolean

  constructor(
    csv: CsvLibrary,
    dialect: ReturnType<CsvLibrary['toDialect']>,
    copyNote: CopyNote | undefined,
    partsPlain: boolean,
  ) {
    this.#partsPlain = partsPlain
    this.#wantsHeader = dialect.header
    this.#copyNote = copyNote
    this.#csv = csv
    this.#owesNote = dialect.skipRows === undefined
    this.#maxLine = dialect.maxRecordBytes
    this.table = new csv.Table(dialect, text => text.length)
    this.#table = this.table
    this.#dialect = dialect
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
    this.#table = new this.#csv.Table({ ...this.#dialect, delimiter }, text => text.length)
    if (!this.table.layout) this.table = this.#table
    this.count = 0
    this.#owesNote = this.#dialect.skipRows === undefined
  }

  release(spans: readonly Span[]): void {
    this.#input.release(spans)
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
      table.push(input.buffer.toString('latin1', input.filled - added, input.filled), last)
      this.#noteTitle()
      this.#cutRecords(spans)
      if (this.#lines.waiting > this.#maxLine + 1) throw table.tooLong(table.comingLine)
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
    const offset = input.filled - tokens.text.length
    if (table.layout && offset > input.start) {
      input.mark(offset)
      spans.push({ ...input.cut(1, Math.max(tokens.nextLine - 1, 1), 0), skipped: true })
    }
    for (;;) {
      const isPlain = table.passRow()
      const kind = isPlain ? 'row' : table.read()
      if (!kind) return
      if (kind === 'row') this.#copyNote?.see(table, isPlain)
      const lines = tokens.nextLine - tokens.line
      const ending = tokens.next - tokens.end
      const plain = isPlain && this.#partsPlain
      const isAlike = lines === this.#rowLines && ending === this.#ending && plain === this.#isPlain
      if (kind !== 'row' || !isAlike) this.#cutRows(spans)
      input.mark(offset + tokens.next)
      this.count = tokens.nextLine - 1
      this.#rowLines = lines
      this.#ending = ending
      this.#isPlain = plain
      if (kind === 'row') continue
      const fault = kind === 'bad' ? advise(table.reason, table.remedy) : undefined
      // With no header asked for, this one only repeats `--columns`.
      const skipped = kind === 'blank' || (kind === 'header' && !this.#wantsHeader)
      spans.push({ ...input.cut(tokens.line, this.count, ending), skipped, fault })
    }
  }

  #cutRows(spans: Span[]): void {
    const lines = this.#input.marked * this.#rowLines
    if (!lines) return
    const span = this.#input.cut(this.count - lines + 1, this.count, this.#ending)
    spans.push(this.#isPlain ? { ...span, plain: true } : span)
  }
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
