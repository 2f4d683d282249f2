import { setImmediate as nextTurn } from 'node:timers/promises'

/** Iterates over chunks, and can show those that have already arrived behind the current one. */
export class Lookahead<Chunk extends { bytes: Uint8Array }> {
  readonly #chunks: AsyncGenerator<Chunk>
  readonly #interrupt: () => void
  readonly #ahead: Promise<IteratorResult<Chunk>>[] = []

  /** `interrupt` closes the source in the midst of a read, where that can be done. */
  constructor(chunks: AsyncGenerator<Chunk>, interrupt: () => void) {
    this.#chunks = chunks
    this.#interrupt = interrupt
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Chunk> {
    try {
      for (;;) {
        const { done, value } = await (this.#ahead.shift() ?? this.#chunks.next())
        if (done) return
        yield value
      }
    } finally {
      const closing = this.#chunks.return(undefined)
      if (this.#ahead.length) {
        // Closing comes after the read ahead, for which a silent source may keep us waiting.
        closing.catch(() => {})
        this.#interrupt()
      } else await closing
    }
  }

  /**
   * About `length` bytes, or fewer if more would have to be waited for. The end of the input shows as a line end.
   * An error is left for the iteration.
   */
  async peek(length: number): Promise<Uint8Array> {
    const seen: Uint8Array[] = []
    const deadline = nextTurn()
    for (let total = 0; total < length; ) {
      this.#ahead[seen.length] ??= this.#readCopy()
      const next = await Promise.race([this.#ahead[seen.length], deadline]).catch(() => undefined)
      if (next?.done) seen.push(Buffer.from('\n'))
      if (!next || next.done) break
      seen.push(next.value.bytes)
      total += next.value.bytes.length
    }
    return Buffer.concat(seen)
  }

  /** A source may use its buffer again for the next chunk. */
  async #readCopy(): Promise<IteratorResult<Chunk>> {
    const next = await this.#chunks.next()
    return next.done ? next : { value: { ...next.value, bytes: Buffer.from(next.value.bytes) } }
  }
}
