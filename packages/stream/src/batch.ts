import { Transform } from 'node:stream'
import { bufferedChunks, isIdle, ownChunk, toError, trace } from '@batch/core/internal'
import type { ReadsAs } from './reads-as.js'
import { type BatchOptions, Relay } from './relay.js'

export type BatchTransform<T> = ReadsAs<T[]> & {
  /** Once the stream is destroyed: the items that were written to it and never read. */
  readonly unsent: T[]
}

type Callback = (error?: Error | null) => void

class Batching<T> extends Transform {
  readonly #relay: Relay<T>
  /** The chunk of a write that waits for room. */
  #held: unknown[] = []
  /** The callback of the write in progress. */
  #written: Callback | undefined
  #flushed: Callback | undefined
  #discarded: T[] | undefined

  constructor(options: BatchOptions<T>) {
    // A batch in the readable buffer could not fill on, so there is none.
    super({ objectMode: true, readableHighWaterMark: 0 })
    this.#relay = new Relay(options, {
      // Node's answer is yes even where the reader has paused on seeing this batch.
      push: items => this.push(items) && !this.isPaused(),
      close: failure => this.#close(failure),
      trace,
    })
  }

  get unsent(): T[] {
    if (!this.#discarded) return []
    const { readableBuffer } = this as unknown as { readableBuffer: Iterable<T[] | null> }
    return [...readableBuffer, this.#discarded].flatMap(items => items ?? [])
  }

  // Node lets a destroyed stream be read on, which would give items that are reported as unsent.
  override read(size?: number): T[] | null {
    return this.destroyed ? null : super.read(size)
  }

  // Node's bookkeeping for a write costs more than the batching. It is of use only where a write has to wait.
  override write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    const plain = chunk !== null && !this.#relay.flatten && encoding === undefined && callback === undefined
    if (plain && isIdle(this) && this.#relay.hasRoom) {
      this.#relay.write(chunk)
      return true
    }
    // A giver that is called back may fill its buffer again, long before the batch is read.
    const own = typeof (callback ?? encoding) === 'function' ? ownChunk(chunk, this.#relay.flatten) : chunk
    return super.write(own, encoding as BufferEncoding, callback)
  }

  override _write(chunk: unknown, _encoding: string, done: Callback): void {
    this.#held = [chunk]
    this.#written = done
    this.#relay.whenRoom(() => {
      this.#held = []
      this.#relay.write(chunk)
      this.#relay.whenRoom(() => {
        this.#written = undefined
        done()
      })
    })
  }

  override _read(): void {
    this.#relay.pull()
  }

  override _flush(done: Callback): void {
    this.#flushed = done
    this.#relay.end()
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.#discarded = this.#relay.discard([...this.#held, ...bufferedChunks(this)])
    done(error)
    // Node calls back the buffered writes, and `end`, only after the write in progress.
    if (this.#written) process.nextTick(this.#written, error ?? new Error('The stream was destroyed'))
  }

  #close(failure?: [error: unknown]): void {
    if (failure) {
      // Destroying would drop a batch that is still in the buffer. Reading that one calls `_read` again.
      if (!this.readableLength) this.destroy(toError(failure[0]))
      return
    }
    const done = this.#flushed
    this.#flushed = undefined
    done?.()
  }
}

/**
 * A Transform that takes items and gives arrays of them.
 * @example
 * for await (const rows of source.pipe(batch<Row>({ size: 500, every: '1s' }))) await insert(rows)
 */
export function batch<T = unknown>(options: BatchOptions<T> = {}): BatchTransform<T> {
  return new Batching(options)
}
