import { EXIT, Fatal } from '../report/exit.js'
import { say } from '../report/say.js'
import { endOfText, type Span } from './span.js'

const LINE_ENDS = [
  { end: '\0', advice: 'if the line ends are NUL, pass -0' },
  { end: '\n', advice: 'if the line ends are LF, leave out -0 and -d' },
  { end: '\r', advice: "if the line ends are CR, pass -d '\\r'" },
]

/** What to pass, where one line holds what may be line ends of another kind. */
export function adviseOnLineEnds(line: Buffer, delimiter: string): string | undefined {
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
