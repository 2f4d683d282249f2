import { Transform } from 'node:stream'
import { debuglog } from 'node:util'
import { toError, tracer } from '@batch/core/internal'
import type { ReadsAs } from './reads-as.js'
import { type BatchOptions, Relay } from './relay.js'

export type BatchTransform<T> = ReadsAs<T[]> & {
  /** Once the stream is destroyed: the items that were written to it and never read. */
  readonly unsent: T[]
}

type Callback = (error?: Error | null) => void

class Batching<T> extends Transform {
  unsent: T[] = []

  readonly #relay: Relay<T>
  /** The chunk of a write that waits for room. */
  #held: unknown[] = []
  #flushed: Callback | undefined

  constructor(options: BatchOptions<T>) {
    // A batch in the readable buffer could not fill on, so there is none.
    super({ objectMode: true, readableHighWaterMark: 0 })
    this.#relay = new Relay(options, {
      push: items => this.push(items),
      close: failure => this.#close(failure),
      trace: tracer(debuglog('batch')),
    })
  }

  // Node's bookkeeping for a write costs more than the batching. It is of use only where a write has to wait.
  override write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    const plain = chunk !== null && encoding === undefined && callback === undefined
    if (plain && this.#relay.hasRoom && this.writable && !this.writableLength && !this.writableCorked) {
      this.#relay.write(chunk)
      return true
    }
    return super.write(chunk, encoding as BufferEncoding, callback)
  }

  override _write(chunk: unknown, _encoding: string, done: Callback): void {
    this.#held = [chunk]
    this.#relay.whenRoom(() => {
      this.#held = []
      this.#relay.write(chunk)
      this.#relay.whenRoom(done)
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
    const { writableBuffer } = this as unknown as { writableBuffer: { chunk: unknown }[] }
    const held = this.#relay.discard([...this.#held, ...writableBuffer.map(({ chunk }) => chunk)])
    const unread: T[][] = []
    while (this.readableLength) unread.push(this.read())
    this.unsent = [...unread, held].flat()
    done(error)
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

/** A Transform that takes items and gives arrays of them. */
export function batch<T = unknown>(options: BatchOptions<T> = {}): BatchTransform<T> {
  return new Batching(options)
}
