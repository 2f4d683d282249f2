import type { InputFlags } from '../flags/table.js'
import { EXIT, Fatal } from '../process/exit.js'
import { say } from '../process/say.js'
import { endOfText, type Span } from '../records/span.js'
import { RecordStartSplitter } from './record-start.js'
import { InputBuffer, type Splitter } from './splitter.js'

export function newLineSplitter(flags: InputFlags): Splitter {
  const lines = new LineSplitter(flags)
  return flags.recordStart ? new RecordStartSplitter(lines, flags.recordStart, flags) : lines
}

/** Finds records of so many lines in any bytes, at any delimiter, and makes nothing for each. */
export class LineSplitter implements Splitter {
  count = 0

  readonly #input = new InputBuffer()
  readonly #delimiter: string
  readonly #maxLine: number
  readonly #recordLines: number
  readonly #linesOfHeader: number
  /** The same, until the header has been cut. */
  #headerLines: number
  /** The whole lines of the unfinished record, and their bytes. */
  #heldLines = 0
  #heldBytes = 0
  /** Whether a line that is too long fails alone, rather than ending the input. */
  readonly #skipsLongLines: boolean
  /** The line ends still to come of a record that has failed so. */
  #linesToSkip = 0

  constructor({ delimiter, maxLine, follow, header, headerLines = 1, recordLines = 1 }: InputFlags) {
    this.#delimiter = delimiter
    this.#maxLine = maxLine
    this.#skipsLongLines = !!follow
    this.#recordLines = recordLines
    this.#linesOfHeader = header ? headerLines : 0
    this.#headerLines = this.#linesOfHeader
  }

  get hasRest(): boolean {
    return this.#input.filled > this.#input.start
  }

  push(chunk: Uint8Array, spans: Span[]): void {
    const input = this.#input
    input.append(chunk)
    // The last bytes may be the start of a delimiter.
    const searched = input.filled - this.#delimiter.length + 1
    do {
      if (this.#linesToSkip) this.#skip(searched, spans)
      if (this.#linesToSkip) return
      this.#findRecords(searched - chunk.length, spans)
    } while (this.#failLongLine(searched, spans))
  }

  /** Stops at a line that is too long. No delimiter of the unfinished line starts before `searched`. */
  #findRecords(searched: number, spans: Span[]): void {
    const input = this.#input
    const delimiter = this.#delimiter
    const maxLine = this.#maxLine
    let lineStart = input.start + this.#heldBytes
    const from = Math.max(lineStart, searched)
    // Searching a string is several times as fast as searching a buffer, where each call leaves JavaScript.
    const text = input.buffer.toString('latin1', from, input.filled)
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, lineStart - from)) {
      if (from + at - lineStart > maxLine) break
      lineStart = from + at + delimiter.length
      if (++this.#heldLines < (this.#headerLines || this.#recordLines)) continue
      this.#heldLines = 0
      input.mark(lineStart)
      if (this.#headerLines) spans.push(this.#cut(this.#headerLines, delimiter.length))
    }
    if (input.marked) spans.push(this.#cut(input.marked * this.#recordLines, delimiter.length))
    this.#heldBytes = lineStart - input.start
  }

  end(spans: Span[]): void {
    const input = this.#input
    if (this.#linesToSkip || this.#failLongLine(input.filled, spans)) this.#skip(input.filled, spans)
    if (!this.hasRest) return
    const isOpen = input.start + this.#heldBytes < input.filled
    const lines = this.#heldLines + (isOpen ? 1 : 0)
    const what = this.#headerLines ? 'the header' : 'a record'
    const wanted = this.#headerLines || this.#recordLines
    input.mark(input.filled)
    const span = this.#cut(lines, isOpen ? 0 : this.#delimiter.length)
    const fault = `starts ${what}, but the input ends after ${lines} of its ${wanted} lines`
    spans.push(lines < wanted ? { ...span, fault } : span)
  }

  restart(): void {
    this.count = this.#heldLines = this.#heldBytes = 0
    this.#headerLines = this.#linesOfHeader
  }

  resume(count: number, linesToSkip: number): void {
    this.count = count
    this.#linesToSkip = linesToSkip
  }

  release(spans: readonly Span[]): void {
    this.#input.release(spans)
  }

  #cut(lines: number, delimiterLength: number): Span {
    const span = this.#input.cut(this.count + 1, this.count + lines, delimiterLength)
    this.count += lines
    this.#headerLines = 0
    return span
  }

  /** Whether the unfinished line is too long when it ends here. Its record then fails, or else this throws. */
  #failLongLine(end: number, spans: Span[]): boolean {
    const start = this.#input.start + this.#heldBytes
    if (end - start <= this.#maxLine) return false
    if (!this.#skipsLongLines) throw this.#tooLong(start)
    const linesToSkip = this.#recordLines - this.#heldLines
    const subject = this.#heldLines ? 'starts a record with a line that is' : 'is'
    const fault = `${subject} longer than --max-line (${this.#maxLine} bytes) and has been cut there`
    this.#input.mark(start + this.#maxLine)
    spans.push({ ...this.#cut(this.#recordLines, 0), fault, linesToSkip })
    this.#linesToSkip = linesToSkip
    this.#heldLines = this.#heldBytes = 0
    return true
  }

  /** Gives up the rest of the failed record, or the bytes before `searched` if it goes on after them. */
  #skip(searched: number, spans: Span[]): void {
    const input = this.#input
    const bytes = input.buffer.subarray(0, input.filled)
    let next = input.start
    for (; this.#linesToSkip; this.#linesToSkip--) {
      const at = bytes.indexOf(this.#delimiter, next, 'latin1')
      if (at < 0) break
      next = at + this.#delimiter.length
    }
    if (this.#linesToSkip) next = Math.max(next, searched)
    if (next === input.start) return
    input.mark(next)
    spans.push({ ...input.cut(this.count, this.count, 0), skipped: true, linesToSkip: this.#linesToSkip })
  }

  #tooLong(start: number): Fatal {
    const advice = adviseOnLineEnds(
      this.#input.buffer.subarray(start, start + this.#maxLine),
      this.#delimiter,
    )
    const message = `line ${this.count + this.#heldLines + 1} is longer than --max-line (${this.#maxLine} bytes)`
    return new Fatal(EXIT.io, advice ? `${message}; ${advice}` : message)
  }
}

const LINE_ENDS = [
  { end: '\0', advice: 'if the line ends are NUL, pass -0' },
  { end: '\n', advice: 'if the line ends are LF, leave out -0 and -d' },
  { end: '\r', advice: "if the line ends are CR, pass -d '\\r'" },
]

/** What to pass, where one line holds what may be line ends of another kind. */
function adviseOnLineEnds(line: Buffer, delimiter: string): string | undefined {
  return LINE_ENDS.find(({ end }) => !delimiter.includes(end) && line.includes(end))?.advice
}

/** Notices an input that has been taken for one line, since its line ends are not the delimiter. */
export class LineEndCheck {
  readonly #delimiter: string
  readonly #hasHeader: boolean
  #first: Span | undefined
  #advice: string | undefined

  constructor(delimiter: string, hasHeader: boolean) {
    this.#delimiter = delimiter
    this.#hasHeader = hasHeader
  }

  see(span: Span): void {
    if (this.#first) {
      if (this.#advice && this.#hasHeader) say(`the header may be several lines; ${this.#advice}`)
      this.#advice = undefined
      return
    }
    this.#first = span
    const line = span.buffer.subarray(span.start, endOfText(span))
    // A line may hold any bytes. Only a header that has swallowed the input, or text with bare CRs, is suspect.
    const hasBareCr = this.#delimiter === '\n' && line.includes('\r') && !line.includes('\0')
    const isSuspect = hasBareCr || (this.#hasHeader && span.next === span.end)
    if (isSuspect && span.number === span.last) this.#advice = adviseOnLineEnds(line, this.#delimiter)
  }

  /** The input has ended. Throws where all of it has gone into the header. */
  end(): void {
    if (!this.#advice) return
    if (!this.#hasHeader) say(`the whole input is one line; ${this.#advice}`)
    else throw new Fatal(EXIT.io, `the whole input is the header, so nothing was sent; ${this.#advice}`)
  }
}
