import { isAscii } from 'node:buffer'
import type { InputFlags } from '../flags/table.js'
import { EXIT, Fatal } from '../process/exit.js'
import type { Span } from '../records/span.js'
import { InputBuffer, type Splitter } from './splitter.js'

const CR = 13

/** Joins lines into records, each of which runs from a line that matches to the next such line. */
export class RecordStartSplitter implements Splitter {
  count = 0

  readonly #lines: Splitter
  readonly #pattern: RegExp
  readonly #flags: InputFlags
  /** The lines are copied here, since those of one record may come in different buffers. */
  readonly #input = new InputBuffer()
  /** The lines of the record that is still open, and the length of the last one's delimiter. */
  #heldLines = 0
  #ending = 0
  /** The same of each marked record, since those of one span must be alike. */
  #linesEach = 0
  #markedEnding = 0
  /** Under `--follow`, a record over `--max-line` fails in pieces of whole lines. */
  #isTooLong = false

  constructor(lines: Splitter, pattern: RegExp, flags: InputFlags) {
    this.#lines = lines
    this.#pattern = pattern
    this.#flags = flags
  }

  get hasRest(): boolean {
    return this.#heldLines > 0 || this.#lines.hasRest
  }

  push(chunk: Uint8Array, spans: Span[]): void {
    this.#join(lines => this.#lines.push(chunk, lines), spans)
  }

  end(spans: Span[]): void {
    this.#join(lines => this.#lines.end(lines), spans)
    this.closeRecord(spans)
  }

  closeRecord(spans: Span[]): void {
    this.#endRecord(this.#input.filled, spans)
    this.#cutMarked(spans)
    this.#isTooLong = false
  }

  restart(): void {
    this.count = 0
    this.#lines.restart()
  }

  resume(count: number, linesToSkip: number): void {
    this.count = count
    this.#lines.resume?.(count, linesToSkip)
  }

  release(spans: readonly Span[]): void {
    this.#input.release(spans)
  }

  #join(split: (lines: Span[]) => void, spans: Span[]): void {
    const lines: Span[] = []
    try {
      split(lines)
    } finally {
      for (const span of lines) {
        if (span.fault || span.skipped) this.#passOn(span, spans)
        else this.#add(span, spans)
      }
    }
  }

  /** A line that is too long is in no record. */
  #passOn(span: Span, spans: Span[]): void {
    this.closeRecord(spans)
    this.count = span.last
    spans.push(span)
  }

  #add(lines: Span, spans: Span[]): void {
    const input = this.#input
    const { delimiter, maxLine, follow } = this.#flags
    const bytes = lines.buffer.subarray(lines.start, lines.next)
    const ending = lines.next - lines.end
    // One string for all is much faster than one for each line.
    const ascii = isAscii(bytes) ? bytes.toString('latin1') : undefined
    input.append(bytes)
    const offset = input.filled - bytes.length
    let recordStart = input.start
    for (let at = 0, start = 0; at < lines.count; at++) {
      const next = (lines.nexts?.[at] ?? lines.next) - lines.start
      const end = next - ending
      const endOfText = delimiter === '\n' && bytes[end - 1] === CR ? end - 1 : end
      const isStart = this.#pattern.test(
        ascii?.slice(start, endOfText) ?? bytes.toString('utf8', start, endOfText),
      )
      if (isStart || offset + end - recordStart > maxLine) {
        if (!isStart && !follow) this.#refuse(spans)
        this.#isTooLong ||= !isStart
        this.#endRecord(offset + start, spans)
        this.#isTooLong = !isStart
        recordStart = offset + start
      }
      this.#heldLines++
      this.#ending = ending
      start = next
    }
    this.#cutMarked(spans)
    this.#lines.release([lines])
  }

  /** The open record, if there is one, ends here. */
  #endRecord(next: number, spans: Span[]): void {
    if (!this.#heldLines) return
    if (this.#isTooLong || this.#heldLines !== this.#linesEach) this.#cutMarked(spans)
    this.#linesEach = this.#heldLines
    this.#markedEnding = this.#ending
    this.#heldLines = 0
    this.#input.mark(next)
    if (this.#isTooLong) spans.push({ ...this.#cut(), fault: `is in a record that ${this.#isOverLimit}` })
  }

  #cutMarked(spans: Span[]): void {
    if (this.#input.marked) spans.push(this.#cut())
  }

  #cut(): Span {
    const first = this.count + 1
    this.count += this.#input.marked * this.#linesEach
    return this.#input.cut(first, this.count, this.#markedEnding)
  }

  get #isOverLimit(): string {
    return `is longer than --max-line (${this.#flags.maxLine} bytes)`
  }

  #refuse(spans: Span[]): never {
    this.#cutMarked(spans)
    throw new Fatal(
      EXIT.io,
      `the record that starts on line ${this.count + 1} ${this.#isOverLimit}; check that --record-start matches each record's first line`,
    )
  }
}
