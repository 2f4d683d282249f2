/** A line of the input, as a place in the buffer that it was read into, so that its bytes are never copied. */
export interface Line {
  readonly buffer: Buffer
  readonly start: number
  /** Where its text ends. */
  readonly end: number
  /** Where its delimiter ends. The same as `end` for a last line that has none. */
  readonly next: number
  /** From 1. */
  readonly number: number
}

const [TAB, CR, SPACE] = [9, 13, 32]

/**
 * The line as a value: without the CR of a Windows line end, and undefined if it is blank. Under another
 * delimiter than newline, a CR or a space is data (a file may be named so) and only an empty line is blank.
 */
export function textOf({ buffer, start, end }: Line, delimiter: string): Buffer | undefined {
  if (delimiter !== '\n') return end > start ? buffer.subarray(start, end) : undefined
  const last = end > start && buffer[end - 1] === CR ? end - 1 : end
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
