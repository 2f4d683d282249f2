import { EXIT, Fatal } from '../report/exit.js'
import type { Line } from './line.js'

export interface Splitter {
  /** Lines so far. */
  readonly count: number
  /** Adds the lines that this chunk finishes to `lines`. If it throws, the ones before the fault are there. */
  push(chunk: Uint8Array, lines: Line[]): void
  /** Adds a last line that has no delimiter. */
  end(lines: Line[]): void
  /** Told of lines that have been delivered, and whose bytes nobody will look at again. */
  release?(lines: readonly Line[]): void
}

/** What the splitters of plain lines share: the bytes that are not yet cut, and the limit on a line. */
export abstract class ByteSplitter implements Splitter {
  count = 0

  /** The unfinished line is from `start` to `filled`. What stands before it belongs to earlier lines. */
  protected buffer: Buffer = Buffer.alloc(0)
  protected start = 0
  protected filled = 0
  readonly #maxLine: number

  constructor(maxLine: number) {
    this.#maxLine = maxLine
  }

  abstract push(chunk: Uint8Array, lines: Line[]): void

  end(lines: Line[]): void {
    if (this.filled > this.start) lines.push(this.cut(this.filled, this.filled))
  }

  protected cut(end: number, next: number): Line {
    this.check(end)
    const line = { buffer: this.buffer, start: this.start, end, next, number: ++this.count }
    this.start = next
    return line
  }

  protected check(end: number): void {
    if (end - this.start <= this.#maxLine) return
    throw new Fatal(EXIT.io, `line ${this.count + 1} is longer than --max-line (${this.#maxLine} bytes)`)
  }

  protected allocate(least: number): Buffer {
    return Buffer.allocUnsafe(least)
  }

  protected append(chunk: Uint8Array): void {
    if (this.filled + chunk.length > this.buffer.length) {
      // Doubling keeps the time linear in the length of a line.
      const rest = this.buffer.subarray(this.start, this.filled)
      this.buffer = this.allocate(rest.length * 2 + chunk.length)
      this.start = 0
      this.filled = rest.copy(this.buffer)
    }
    this.buffer.set(chunk, this.filled)
    this.filled += chunk.length
  }
}

/**
 * Cuts bytes into lines without decoding them. A stream of strings, as split2 gives, would cost more per line
 * than all the rest of `batch`, and would search a long line again with every chunk.
 */
export class LineSplitter extends ByteSplitter {
  readonly #delimiter: string

  constructor(delimiter: string, maxLine: number) {
    super(maxLine)
    this.#delimiter = delimiter
  }

  push(chunk: Uint8Array, lines: Line[]): void {
    const delimiter = this.#delimiter
    this.append(chunk)
    const from = Math.max(this.start, this.filled - chunk.length - delimiter.length + 1)
    const text = this.buffer.toString('latin1', from, this.filled)
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + delimiter.length)) {
      lines.push(this.cut(from + at, from + at + delimiter.length))
    }
    this.check(this.filled - delimiter.length + 1)
  }
}
