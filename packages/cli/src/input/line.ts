import { isUtf8 } from 'node:buffer'
import { BadLine } from '../report/exit.js'

/** A line of the input, as a place in the buffer that it was read into, so that its bytes are never copied. */
export interface Line {
  buffer: Buffer
  start: number
  /** Where its text ends. */
  end: number
  /** Where its delimiter ends. The same as `end` for a last line that has none. */
  next: number
  /** From 1. */
  readonly number: number
  /** Where this stands for a run of lines: the number of its last. */
  readonly last?: number
  /** Where lines are batched by key. */
  key?: string
}

const [TAB, CR, SPACE] = [9, 13, 32]

export const countOf = (lines: readonly Line[]): number =>
  lines.reduce((sum, { number, last = number }) => sum + last - number + 1, 0)

/** Where the line ends, without the CR of a Windows line end. */
export function endOfText({ buffer, start, end }: Line): number {
  return end > start && buffer[end - 1] === CR ? end - 1 : end
}

/** Text where the bytes are UTF-8. Only a replacement character can show that they are not, so most need no check. */
export function textOrBytes(bytes: Buffer): string | Buffer {
  const text = bytes.toString()
  return text.includes('\ufffd') && !isUtf8(bytes) ? bytes : text
}

/** `purpose` completes "so it cannot be …". */
export function decode(bytes: Buffer, purpose: string): string {
  const text = textOrBytes(bytes)
  if (typeof text !== 'string') throw new BadLine(`is not UTF-8, so it cannot be ${purpose}`)
  return text
}

/** Moves the line into a buffer of its own. */
export function detach(line: Line): void {
  const { buffer, start, next } = line
  line.buffer = Buffer.allocUnsafe(next - start)
  buffer.copy(line.buffer, 0, start, next)
  line.start = 0
  line.end -= start
  line.next -= start
}

/**
 * The line as a value: without the CR of a Windows line end, and undefined if it is blank. Under another
 * delimiter than newline, a CR or a space is data (a file may be named so) and only an empty line is blank.
 */
export function textOf(line: Line, delimiter: string): Buffer | undefined {
  const { buffer, start, end } = line
  if (delimiter !== '\n') return end > start ? buffer.subarray(start, end) : undefined
  const last = endOfText(line)
  for (let at = start; at < last; at++) {
    if (buffer[at] !== SPACE && buffer[at] !== TAB) return buffer.subarray(start, last)
  }
  return undefined
}

/** The lines' bytes, each with its delimiter. Neighbours come as one piece. */
export function bytesOf(lines: readonly Line[], delimiter: string): Buffer[] {
  const pieces: Buffer[] = []
  for (let at = 0; at < lines.length; at++) {
    const first = lines[at] as Line
    let last = first
    for (
      let line = lines[at + 1];
      line?.buffer === last.buffer && line.start === last.next;
      line = lines[at + 1]
    ) {
      last = line
      at++
    }
    pieces.push(first.buffer.subarray(first.start, last.next))
    if (last.next === last.end) pieces.push(Buffer.from(delimiter, 'latin1'))
  }
  return pieces
}
