import { EXIT, Fatal } from '../exit.js'
import type { Line } from './line.js'

export interface Splitter {
  /** Lines so far. */
  readonly count: number
  /** Adds the lines that this chunk finishes to `lines`. If it throws, the ones before the fault are there. */
  push(chunk: Uint8Array, lines: Line[]): void
  /** Adds a last line that has no delimiter. */
  end(lines: Line[]): void
}

/**
 * Cuts bytes into lines without decoding them. A stream of strings, as split2 gives, would cost more per line
 * than all the rest of `batch`, and would search a long line again with every chunk.
 */
export class LineSplitter implements Splitter {
  count = 0

  readonly #delimiter: string
  readonly #maxLine: number
  /** The unfinished line is from `#start` to `#end`. What stands before it belongs to earlier lines. */
  #buffer: Buffer = Buffer.alloc(0)
  #start = 0
  #end = 0

  constructor(delimiter: string, maxLine: number) {
    this.#delimiter = delimiter
    this.#maxLine = maxLine
  }

  push(chunk: Uint8Array, lines: Line[]): void {
    const delimiter = this.#delimiter
    this.#append(chunk)
    const buffer = this.#buffer
    // Searching a string is several times faster than a call into `Buffer.indexOf` for each line.
    const from = Math.max(this.#start, this.#end - chunk.length - delimiter.length + 1)
    const text = buffer.toString('latin1', from, this.#end)
    for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + delimiter.length)) {
      lines.push(this.#cut(from + at, from + at + delimiter.length))
    }
    this.#check(this.#end - delimiter.length + 1)
  }

  end(lines: Line[]): void {
    if (this.#end > this.#start) lines.push(this.#cut(this.#end, this.#end))
  }

  #cut(end: number, next: number): Line {
    this.#check(end)
    const line = { buffer: this.#buffer, start: this.#start, end, next, number: ++this.count }
    this.#start = next
    return line
  }

  #check(end: number): void {
    if (end - this.#start <= this.#maxLine) return
    throw new Fatal(EXIT.io, `line ${this.count + 1} is longer than --max-line (${this.#maxLine} bytes)`)
  }

  #append(chunk: Uint8Array): void {
    if (this.#end + chunk.length > this.#buffer.length) {
      // Doubling keeps the time linear in the length of a line.
      const rest = this.#buffer.subarray(this.#start, this.#end)
      this.#buffer = Buffer.allocUnsafe(rest.length * 2 + chunk.length)
      this.#start = 0
      this.#end = rest.copy(this.#buffer)
    }
    this.#buffer.set(chunk, this.#end)
    this.#end += chunk.length
  }
}
