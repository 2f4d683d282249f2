import type * as Csv from '@batch/csv/internal'
import { BYTES, WholeLines } from '@batch/text/internal'
import { EXIT, Fatal } from '../../report/exit.js'
import { say } from '../../report/say.js'
import type { Line } from '../line.js'
import type { Splitter } from '../splitter.js'

export type Library = typeof Csv

/** A CSV record, or the title and blank rows around them. */
export interface CsvLine extends Line {
  readonly skipped: boolean
  /** Why it cannot be a row. */
  readonly fault: string | undefined
}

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

/** Cuts bytes into CSV records. The parser is given one character for each byte, so its places are ours. */
export class RecordSplitter implements Splitter {
  count = 0
  readonly table: Csv.Table

  readonly #csv: Library
  readonly #lines = new WholeLines(BYTES, { loneCr: true })
  readonly #maxLine: number
  /** Whether a title, once found, is news to the user. */
  #owesNote: boolean
  /** The whole lines that are in no record yet. */
  #rest: Buffer = Buffer.alloc(0)

  constructor(csv: Library, dialect: ReturnType<Library['toDialect']>) {
    this.#csv = csv
    this.#owesNote = dialect.skipRows === undefined
    this.#maxLine = dialect.maxRecordBytes
    this.table = new csv.Table(dialect, text => text.length)
  }

  push(chunk: Uint8Array, lines: Line[]): void {
    this.#take(this.#lines.push(chunk), false, lines)
  }

  end(lines: Line[]): void {
    this.#take([this.#lines.end()], true, lines)
  }

  #noteTitle(): void {
    const { layout } = this.table
    if (!this.#owesNote || !layout?.skipped.length) return
    this.#owesNote = false
    say(this.#csv.titleNote(layout.skipped, layout.headerLine, '--skip-rows'))
  }

  #take(runs: Uint8Array[], last: boolean, lines: Line[]): void {
    const { table } = this
    const buffer = runs.length ? Buffer.concat([this.#rest, ...runs]) : this.#rest
    let used = 0
    const add = (end: number, next: number, number: number, skipped: boolean, fault?: string): void => {
      const line: CsvLine = { buffer, start: used, end, next, number, skipped, fault }
      lines.push(line)
      used = next
    }
    try {
      table.push(buffer.toString('latin1', this.#rest.length), last)
      this.#noteTitle()
      const { tokens } = table
      const offset = buffer.length - tokens.text.length
      if (table.layout && offset > 0) add(offset, offset, 1, true)
      for (let kind = table.read(); kind; kind = table.read()) {
        add(
          offset + tokens.end,
          offset + tokens.next,
          tokens.line,
          kind === 'blank',
          kind === 'bad' ? advise(table.reason, table.remedy) : undefined,
        )
        this.count = tokens.nextLine - 1
      }
      if (this.#lines.waiting > this.#maxLine + 1) throw table.tooLong(table.comingLine)
    } catch (error) {
      if (!(error instanceof this.#csv.CsvError)) throw error
      throw new Fatal(EXIT.io, `line ${error.line} ${advise(error.reason, error.option)}`)
    }
    this.#rest = buffer.subarray(used)
  }
}
