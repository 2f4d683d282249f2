import { warnOfCrLineEnds } from './cr-line-ends.js'
import { TEXT } from './slicer.js'
import { WholeLines } from './whole-lines.js'

/** The default limit on a line, in characters. */
export const LONGEST: number = 16 * 2 ** 20

/** Takes text that is cut anywhere, and hands out its lines one at a time, without their LF or CRLF. */
export class LineQueue {
  /** The number of the next line, from 1. */
  number = 1
  /** Whether all the text has come. */
  ended = false

  readonly #maxLength: number
  readonly #whole = new WholeLines(TEXT)
  readonly #runs: string[] = []
  /** The lines of the run that is being handed out, and the place of the next. */
  #lines: string[] = []
  #at = 0
  /** The first line, until there is a second. */
  #onlyLine = ''

  constructor(maxLength: number) {
    this.#maxLength = maxLength
  }

  push(text: string): void {
    this.#runs.push(...this.#whole.push(text))
  }

  end(): void {
    this.ended = true
  }

  /** The next line, if a whole one is there. A line that is too long throws when its turn comes. */
  shift(): string | undefined {
    if (this.#at === this.#lines.length && !this.#openRun()) return this.#unfinished()
    const line = this.#lines[this.#at++] as string
    return this.#counted(line.endsWith('\r') ? line.slice(0, -1) : line)
  }

  #openRun(): boolean {
    const run = this.#runs.shift()
    if (run === undefined) return false
    this.#lines = run.split('\n')
    this.#lines.pop()
    this.#at = 0
    return true
  }

  #unfinished(): string | undefined {
    const { waiting } = this.#whole
    // The one character more may be the CR of a CRLF.
    if (waiting > this.#maxLength + 1 || (this.ended && waiting)) return this.#counted(this.#whole.end())
    if (this.ended) warnOfCrLineEnds(this.#onlyLine)
    return undefined
  }

  #counted(line: string): string {
    this.#onlyLine = this.number === 1 ? line : ''
    if (line.length > this.#maxLength) {
      warnOfCrLineEnds(this.#onlyLine)
      throw this.#tooLong()
    }
    this.number++
    return line
  }

  #tooLong(): Error {
    return new RangeError(`Line ${this.number} is longer than maxLength (${this.#maxLength} characters)`)
  }
}
