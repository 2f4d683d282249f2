import { createHash } from 'node:crypto'
import type { Span } from '../span.js'
import type { Mark } from './checkpoint.js'

/** Hashes the input up to a line. Neighbouring lines are hashed in one piece. */
export class Fingerprint {
  bytes = 0

  readonly #hash = createHash('sha256')
  #lines = 0
  #buffer: Buffer | undefined
  #start = 0
  #end = 0

  add({ buffer, start, next, last }: Span): void {
    if (buffer !== this.#buffer || start !== this.#end) {
      this.catchUp()
      this.#buffer = buffer
      this.#start = start
    }
    this.#end = next
    this.bytes += next - start
    this.#lines = last
  }

  /** The place after the lines so far. `more` is hashed with them, for this once. */
  mark(more: Buffer = Buffer.alloc(0)): Mark {
    this.catchUp()
    return { bytes: this.bytes, lines: this.#lines, sha256: this.#hash.copy().update(more).digest('hex') }
  }

  /** Hashes what has been put off. */
  catchUp(): void {
    if (this.#buffer && this.#end > this.#start)
      this.#hash.update(this.#buffer.subarray(this.#start, this.#end))
    this.#start = this.#end
  }
}
