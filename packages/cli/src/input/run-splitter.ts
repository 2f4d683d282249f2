import type { Line } from './line.js'
import { ByteSplitter } from './splitter.js'

const PIECE = 64 * 1024
/** The size of the buffers that are used again. Fresh memory costs a page fault for each 4 KiB. */
const SLAB = 1024 * 1024

/** Cuts bytes into runs of whole lines, none of which passes the end of a batch of `size`. */
export class RunSplitter extends ByteSplitter {
  readonly #delimiter: string
  readonly #size: number
  /** For each buffer: its runs that are not yet delivered, and one more while it is being filled. */
  readonly #users = new WeakMap<Buffer, number>()
  readonly #free: Buffer[] = []

  /** The delimiter is one byte. */
  constructor(delimiter: string, maxLine: number, size: number) {
    super(maxLine)
    this.#delimiter = delimiter
    this.#size = size
  }

  push(chunk: Uint8Array, lines: Line[]): void {
    this.append(chunk)
    const { buffer, filled } = this
    // In pieces, since a string of a whole chunk would be given fresh pages of memory each time.
    for (let from = filled - chunk.length; from < filled; from += PIECE) {
      const text = buffer.toString('latin1', from, Math.min(from + PIECE, filled))
      for (let at = text.indexOf(this.#delimiter); at >= 0; ) at = this.#cutRun(text, at, from, lines)
    }
    this.check(filled)
  }

  release(runs: readonly Line[]): void {
    for (const { buffer, last } of runs) if (last) this.#use(buffer, -1)
  }

  protected override allocate(least: number): Buffer {
    const next = (least <= SLAB && this.#free.pop()) || Buffer.allocUnsafe(Math.max(least, SLAB))
    this.#use(next, 1)
    this.#use(this.buffer, -1)
    return next
  }

  #use(buffer: Buffer, change: number): void {
    const users = (this.#users.get(buffer) ?? 0) + change
    this.#users.set(buffer, users)
    if (!users && buffer.length === SLAB) this.#free.push(buffer)
  }

  /** `text` begins at `from` in the buffer, and has a delimiter at `first`. Returns where the next one is. */
  #cutRun(text: string, first: number, from: number, lines: Line[]): number {
    const { buffer, start, count } = this
    const most = count + this.#size - (count % this.#size)
    let at = first
    try {
      for (; at >= 0 && this.count < most; at = text.indexOf(this.#delimiter, at + 1)) {
        this.check(from + at)
        this.start = from + at + 1
        this.count++
      }
    } finally {
      const { start: next, count: last } = this
      if (last > count) {
        lines.push({ buffer, start, end: next - 1, next, number: count + 1, last })
        this.#use(buffer, 1)
      }
    }
    return at
  }
}
