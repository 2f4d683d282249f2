import type { Batch, Dispatcher } from '@batch/core/internal'
import { BadLine } from '../process/exit.js'
import type { Format } from '../records/format.js'
import type { KeyOf } from '../records/key.js'
import { type InputFile, linesEach, recordsOf, type Span, slice } from '../records/span.js'

/** A new group has room for half as many records as its batch holds, within these bounds. */
const FEWEST_RECORDS = 16
const MOST_BYTES = 64 * 1024

/**
 * Copies of records that share a key, as one span that grows while its batch is open. An object for each record would
 * take 300 bytes, and most of the time.
 */
class KeyGroup implements Span {
  readonly buffer: Buffer
  readonly nexts: Uint32Array
  readonly offsets: Uint32Array
  readonly number: number
  readonly place: number | undefined
  readonly run: string | undefined
  readonly file: InputFile | undefined
  start = 0
  end = 0
  next = 0
  last = 0
  count = 0

  readonly #linesEach: number
  readonly #endLength: number

  /** An empty group for records like `first`. */
  constructor(first: Span, inBatch: number) {
    const length = first.next - first.start
    const records = Math.ceil(Math.min(Math.max(inBatch / 2, FEWEST_RECORDS), MOST_BYTES / length))
    this.buffer = Buffer.allocUnsafeSlow(records * length)
    this.nexts = new Uint32Array(records)
    this.offsets = new Uint32Array(records)
    this.number = first.number
    this.place = first.place
    this.run = first.run
    this.file = first.file
    this.#linesEach = linesEach(first)
    this.#endLength = first.next - first.end
  }

  /** Copies a record of the span, and says whether it could: there is room, and its number can be told from the first's. */
  append(span: Span, at: number): boolean {
    const { buffer: source, nexts } = span
    const start = nexts && at ? (nexts[at - 1] as number) : span.start
    const next = nexts ? (nexts[at] as number) : span.next
    const number = span.number + at * this.#linesEach
    const offset = (number - this.number) / this.#linesEach
    const hasRoom = this.count < this.nexts.length && this.next + next - start <= this.buffer.length
    const isLater = number > this.last && offset === offset >>> 0
    const isInPlace = span.place === undefined || span.place + at === (this.place as number) + offset
    if (!hasRoom || !isLater || !isInPlace || !this.#isAlike(span)) return false

    // For a short line, a loop takes a fifth of the time of `copy`.
    const { buffer } = this
    let to = this.next
    if (next - start > 64) to += source.copy(buffer, to, start, next)
    else for (let from = start; from < next; from++) buffer[to++] = source[from] as number
    this.offsets[this.count] = offset
    this.nexts[this.count++] = this.next = to
    this.end = to - this.#endLength
    this.last = number + this.#linesEach - 1
    return true
  }

  #isAlike(span: Span): boolean {
    const isSameInput = span.file === this.file && span.run === this.run
    return isSameInput && span.next - span.end === this.#endLength && linesEach(span) === this.#linesEach
  }
}

/**
 * Copies the span's first records into the open batches of their keys, and returns how many, with the last one's batch.
 * It stops at a record that opens or closes a batch, or that is not simply to be sent.
 */
export function joinOpenBatches(
  span: Span,
  keyOf: KeyOf,
  format: Format,
  dispatcher: Dispatcher<Span>,
): { count: number; batch: Batch<Span> | undefined } {
  const joined: ReturnType<typeof joinOpenBatches> = { count: 0, batch: undefined }
  // A format with a limit of its own must see each record join.
  if (span.skipped || span.fault || format.limits.splitBefore) return joined
  const isMeasured = dispatcher.vacancy.bytes < Infinity
  const keys = span.count > 1 && format.admitAll(span) ? keyOf.all?.(span) : undefined
  try {
    for (let at = 0; at < span.count; at++) {
      const record = keys && !isMeasured ? undefined : slice(span, at, at + 1)
      if (record && !format.admit(record)) break
      const bytes = record && isMeasured ? format.limits.sizeOf(record) : 0
      const batch = dispatcher.batchWithRoom(keys?.[at] ?? keyOf(record as Span), bytes)
      if (!batch) break
      dispatcher.grow(batch, copyInto(batch, span, at), bytes)
      joined.count++
      joined.batch = batch
    }
  } catch (error) {
    if (!(error instanceof BadLine)) throw error
  }
  return joined
}

/** Returns the group that has taken the record: the batch's last item, or a new one. */
function copyInto(batch: Batch<Span>, span: Span, at: number): KeyGroup {
  const last = batch.items[batch.size - 1]
  if (last instanceof KeyGroup && last.append(span, at)) return last
  const group = new KeyGroup(slice(span, at, at + 1), batch.count)
  group.append(span, at)
  return group
}

/** The same format for batches that hold groups. Nothing measures or builds a group before it is whole. */
export function withGroups(format: Format): Format {
  const { admitAll, limits, build } = format
  const admitted = (span: Span): Span[] =>
    !span.offsets || (span.count > 1 && admitAll(span)) ? [span] : recordsOf(span)
  const sizeOf = (span: Span): number => admitted(span).reduce((sum, each) => sum + limits.sizeOf(each), 0)
  return { ...format, limits: { ...limits, sizeOf }, build: spans => build(spans.flatMap(admitted)) }
}
