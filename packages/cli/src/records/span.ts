import { isAscii, isUtf8 } from 'node:buffer'
import { BadLine } from '../process/exit.js'

/**
 * Records that follow each other in the input, as a range of the buffer that they were read into. A record is a line,
 * unless `--csv`, `--record-lines` or `--record-start` says otherwise. Those of one span have equally many lines and
 * equally long ends.
 */
export interface Span {
  buffer: Buffer
  start: number
  /** Where the text of its last record ends. */
  end: number
  /** Where the delimiter after that ends. The same as `end` for a last line that has none. */
  next: number
  /** The numbers of its first line and its last, from 1. */
  readonly number: number
  readonly last: number
  /** How many records it holds. */
  readonly count: number
  /** Where it holds several: the `next` of each. */
  readonly nexts?: Uint32Array | undefined
  /** Where other records stood between them: how many records each came after the first. */
  readonly offsets?: Uint32Array | undefined
  /** Where records are batched by key. */
  key?: string
  /** Why this single record cannot be sent, where the splitter could tell. */
  readonly fault?: string | undefined
  /** Whether it is no record, but a title, a blank row or the rest of a line that is too long. */
  readonly skipped?: boolean
  /** Where it ends within a record that is too long: how many line ends of that are still to come. */
  readonly linesToSkip?: number
  /** Under `--into`: whether each record is one line of CSV, with every field, and quotes only around whole ones. */
  readonly plain?: boolean | undefined
  /** Where it comes out of a spool: the number that its first record has there. */
  readonly place?: number | undefined
  /** Where an earlier run has read it: when that began. The lines are numbered in that run's input. */
  readonly run?: string | undefined
  /** Where the input has several files: the one in which its lines are numbered. */
  file?: InputFile | undefined
}

export interface InputFile {
  readonly name: string
  /** Among the files of its run, from 0. */
  readonly index: number
}

const [TAB, CR, SPACE] = [9, 13, 32]

export const countOf = (spans: readonly Span[]): number => spans.reduce((sum, { count }) => sum + count, 0)

export const inInputOrder = (a: Span, b: Span): number =>
  (a.place ?? a.file?.index ?? 0) - (b.place ?? b.file?.index ?? 0) || a.number - b.number

/** How many lines each of its records has. */
export function linesEach({ number, last, count, offsets }: Span): number {
  return (last - number + 1) / (offsets ? (offsets[count - 1] as number) + 1 : count)
}

/** The span's records from `from` up to, but not with, `to`. Where it has `offsets`, take just one. */
export function slice(span: Span, from: number, to: number = span.count): Span {
  const { buffer, nexts, number, offsets } = span
  const count = to - from
  if (!nexts || (count === span.count && !offsets)) return span
  const lines = linesEach(span)
  const first = offsets?.[from] ?? from
  const next = nexts[to - 1] as number
  return {
    buffer,
    start: from ? (nexts[from - 1] as number) : span.start,
    end: next - (span.next - span.end),
    next,
    number: number + first * lines,
    last: number + (first + count) * lines - 1,
    count,
    nexts: count > 1 ? nexts.subarray(from, to) : undefined,
    place: span.place === undefined ? undefined : span.place + first,
    run: span.run,
    plain: span.plain,
    file: span.file,
  }
}

/** A span for each record. */
export function recordsOf(span: Span): Span[] {
  const records: Span[] = []
  for (let at = 0; at < span.count; at++) records.push(slice(span, at, at + 1))
  return records
}

/** The same records, in spans whose records follow each other in the input. */
export const contiguous = (spans: readonly Span[]): Span[] =>
  spans.flatMap(span => (span.offsets ? recordsOf(span) : span))

/** How many records lie wholly within the span's first bytes. */
export function countWithin({ start, next, nexts, count }: Span, bytes: number): number {
  if (next - start <= bytes) return count
  let [low, high] = [0, count - 1]
  while (nexts && low < high) {
    const middle = (low + high) >> 1
    if ((nexts[middle] as number) - start <= bytes) low = middle + 1
    else high = middle
  }
  return low
}

/** Where the record ends, without the CR of a Windows line end. */
export function endOfText({ buffer, start, end }: Span): number {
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

/** Moves a single record into a buffer of its own. */
export function detach(record: Span): void {
  const { buffer, start, next } = record
  record.buffer = Buffer.allocUnsafe(next - start)
  buffer.copy(record.buffer, 0, start, next)
  record.start = 0
  record.end -= start
  record.next -= start
}

/**
 * A single record as a value: without the CR of a Windows line end, and undefined if it is blank. Under another
 * delimiter than newline, a CR or a space is data (a file may be named so) and only an empty line is blank.
 */
export function textOf(record: Span, delimiter: string): Buffer | undefined {
  const { buffer, start, end } = record
  if (delimiter !== '\n') return end > start ? buffer.subarray(start, end) : undefined
  const last = endOfText(record)
  for (let at = start; at < last; at++) {
    if (buffer[at] !== SPACE && buffer[at] !== TAB) return buffer.subarray(start, last)
  }
  return undefined
}

/**
 * What `textOf` gives for each of several records, decoded at once and with the delimiter between them. Undefined
 * where they must be taken one by one: one is blank or not UTF-8, or the delimiter would not part them again.
 */
export function joinedTextOf(span: Span, delimiter: string): string | undefined {
  const isPartable = delimiter.length === 1 && delimiter < '\x80' && linesEach(span) === 1
  if (!isPartable || hasBlank(span, delimiter)) return undefined
  const bytes = span.buffer.subarray(span.start, delimiter === '\n' ? endOfText(span) : span.end)
  const text = isAscii(bytes) ? bytes.toString('latin1') : textOrBytes(bytes)
  if (typeof text !== 'string') return undefined
  return delimiter === '\n' && text.includes('\r') ? text.replaceAll('\r\n', '\n') : text
}

function hasBlank(span: Span, delimiter: string): boolean {
  const { buffer, nexts, count } = span
  const highestBlank = Math.max(SPACE, delimiter.charCodeAt(0))
  for (let at = 0; at < count; at++) {
    const first = buffer[nexts && at ? (nexts[at - 1] as number) : span.start] as number
    if (first <= highestBlank && !textOf(slice(span, at, at + 1), delimiter)) return true
  }
  return false
}

/** What ends the span's records. Empty for a last line that has nothing. */
export const endingOf = ({ buffer, end, next }: Span): string => buffer.toString('latin1', end, next)

/** The records' bytes, each with its delimiter. Neighbours come as one piece. */
export function bytesOf(spans: readonly Span[], delimiter: string): Buffer[] {
  const pieces: Buffer[] = []
  for (let at = 0; at < spans.length; at++) {
    const first = spans[at] as Span
    let last = first
    for (
      let span = spans[at + 1];
      span?.buffer === last.buffer && span.start === last.next && last.next > last.end;
      span = spans[at + 1]
    ) {
      last = span
      at++
    }
    pieces.push(first.buffer.subarray(first.start, last.next))
    if (last.next === last.end) pieces.push(Buffer.from(delimiter, 'latin1'))
  }
  return pieces
}

const MOST_RANGES = 20

/** Says in which input a line is numbered, where there may be several. */
export const ofInput = ({ file, run }: Pick<Span, 'file' | 'run'>): string =>
  (file ? ` of ${file.name}` : '') + (run ? ` of the run of ${run}` : '')

/** Names a record by its first line. */
export const nameLine = (record: Span): string => `line ${record.number}${ofInput(record)}`

/** Names lines by number: "line 7", "lines 1-100, 205". */
export function nameLines(lines: readonly Span[]): string {
  const sorted = contiguous(lines).sort(inInputOrder)
  const inputs = [...new Set(sorted.map(ofInput))]
  return inputs.map(input => nameRanges(sorted.filter(line => ofInput(line) === input)) + input).join('; ')
}

function nameRanges(lines: readonly Span[]): string {
  const ranges: [first: number, last: number][] = []
  for (const { number, last } of lines) {
    const range = ranges.at(-1)
    if (range?.[1] === number - 1) range[1] = last
    else ranges.push([number, last])
  }
  const shown = ranges
    .slice(0, MOST_RANGES)
    .map(([first, last]) => (first < last ? `${first}-${last}` : first))
  const hidden = ranges.slice(MOST_RANGES).reduce((sum, [first, last]) => sum + last - first + 1, 0)
  const more = hidden ? ` and ${hidden} more up to line ${ranges.at(-1)?.[1]}` : ''
  return `${lines.length === 1 && lines[0]?.number === lines[0]?.last ? 'line' : 'lines'} ${shown.join(', ')}${more}`
}
