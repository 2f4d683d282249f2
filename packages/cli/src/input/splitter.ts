import type { Span } from '../records/span.js'

/** Milliseconds of silence after which a record that no later line closes is taken to be whole. */
export const RECORD_SILENCE = 1000

/** Finds where the records end. A header is always a span of its own. */
export interface Splitter {
  /** The lines that are in a span so far. */
  count: number
  /** Whether it holds bytes that are in no span yet. */
  readonly hasRest: boolean
  /** Adds the records that this chunk finishes to `spans`. If it throws, the ones before the fault are there. */
  push(chunk: Uint8Array, spans: Span[]): void
  /** Adds a last record that has no delimiter. */
  end(spans: Span[]): void
  /** After `end`: what follows is another file, with its own header and line numbers. */
  restart(): void
  /** Before the first chunk: it comes after a span with this `last` and this `linesToSkip`. */
  resume?(count: number, linesToSkip: number): void
  /** The input has been silent for a while. Adds the record of whole lines that only a later line could have closed. */
  closeRecord?(spans: Span[]): void
  /** No more comes, though the input has not ended. Adds any whole records that it has held back. */
  flush?(spans: Span[]): void
  /** Told of spans whose bytes nobody will look at again. */
  release(spans: readonly Span[]): void
}

/** The size of the buffers that are used again. Fresh memory costs a page fault for each 4 KiB. */
const POOLED_SIZE = 1024 * 1024
const FEWEST_MARKS = 32 * 1024

/** The input's bytes as they come. A splitter marks where records end, and cuts those that it has marked off as a span. */
export class InputBuffer {
  /** The bytes that are in no span yet are from `start` to `filled`. */
  buffer: Buffer = Buffer.alloc(0)
  start = 0
  filled = 0

  /** The marks in this buffer. The last `#marked` of the `#marksUsed` are in no span yet. */
  #marks: Uint32Array = new Uint32Array(0)
  #marksUsed = 0
  #marked = 0
  /** For each buffer: its bytes that spans still use, and one more while it is being filled. */
  readonly #inUse = new WeakMap<Buffer, number>()
  readonly #free: Buffer[] = []
  /** A buffer's array of marks is used again with it. */
  readonly #marksOf = new WeakMap<Buffer, Uint32Array>()

  /** How many records are marked. */
  get marked(): number {
    return this.#marked
  }

  /** Call with nothing marked, since the uncut bytes may move. */
  append(chunk: Uint8Array): void {
    if (this.filled + chunk.length > this.buffer.length) {
      // Doubling keeps the time linear in the length of a record.
      const rest = this.buffer.subarray(this.start, this.filled)
      this.buffer = this.#nextBuffer(rest.length * 2 + chunk.length)
      this.#marks = this.#marksOf.get(this.buffer) ?? new Uint32Array(0)
      this.#marksUsed = 0
      this.start = 0
      this.filled = rest.copy(this.buffer)
    }
    this.buffer.set(chunk, this.filled)
    this.filled += chunk.length
  }

  /** A record's delimiter ends here. */
  mark(next: number): void {
    if (this.#marksUsed === this.#marks.length) {
      const marks = new Uint32Array(Math.max(this.#marksUsed * 2, FEWEST_MARKS))
      marks.set(this.#marks)
      this.#marks = marks
      this.#marksOf.set(this.buffer, marks)
    }
    this.#marks[this.#marksUsed++] = next
    this.#marked++
  }

  /** The marked records, which are the lines `number` to `last`, and each end in a delimiter of this length. */
  cut(number: number, last: number, delimiterLength: number): Span {
    const { buffer, start } = this
    const count = this.#marked
    const next = this.#marks[this.#marksUsed - 1] as number
    const nexts = count > 1 ? this.#marks.subarray(this.#marksUsed - count, this.#marksUsed) : undefined
    this.#marked = 0
    this.start = next
    this.#use(buffer, next - start)
    return { buffer, start, end: next - delimiterLength, next, number, last, count, nexts }
  }

  /** A buffer is filled again once all its spans are released. Any other is left to the garbage collector. */
  release(spans: readonly Span[]): void {
    for (const { buffer, start, next } of spans) if (this.#inUse.has(buffer)) this.#use(buffer, start - next)
  }

  #nextBuffer(least: number): Buffer {
    const next =
      (least <= POOLED_SIZE && this.#free.pop()) || Buffer.allocUnsafe(Math.max(least, POOLED_SIZE))
    this.#use(next, 1)
    this.#use(this.buffer, -1)
    return next
  }

  #use(buffer: Buffer, change: number): void {
    const inUse = (this.#inUse.get(buffer) ?? 0) + change
    this.#inUse.set(buffer, inUse)
    if (!inUse && buffer.length === POOLED_SIZE) this.#free.push(buffer)
  }
}
