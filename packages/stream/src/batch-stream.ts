import { ownChunk } from '@batch/core/internal'
import { type BatchOptions, Relay } from './relay.js'

/**
 * `batch()` for web streams. If the source fails, the reader gets the items so far and then its error.
 * @example
 * for await (const rows of source.pipeThrough(new BatchStream<Row>({ size: 500 }))) await insert(rows)
 */
export class BatchStream<T = unknown, Chunk = T> {
  readonly readable: ReadableStream<T[]>
  readonly writable: WritableStream<Chunk>

  #unsent: T[] = []

  constructor(options: BatchOptions<T> = {}) {
    let output!: ReadableStreamDefaultController<T[]>
    let input!: WritableStreamDefaultController
    let refuseWrite: ((error: unknown) => void) | undefined
    const stopWriter = (error: unknown): void => {
      this.#unsent = relay.discard()
      input.error(error)
      refuseWrite?.(error)
    }
    let closed = false

    const relay = new Relay<T>(options, {
      push(items) {
        output.enqueue(items)
        return false
      },
      close(failure) {
        // An error would drop a batch that is still in the queue. Reading that one leads to another pull.
        if (closed || (failure && output.desiredSize)) return
        closed = true
        if (!failure) return output.close()
        output.error(failure[0])
        stopWriter(failure[0])
      },
    })

    this.readable = new ReadableStream<T[]>(
      {
        start: controller => {
          output = controller
        },
        pull: () => relay.pull(),
        cancel: stopWriter,
      },
      { highWaterMark: 0 },
    )
    this.writable = new WritableStream<Chunk>({
      start: controller => {
        input = controller
      },
      write: chunk =>
        new Promise((resolve, reject) => {
          refuseWrite = reject
          // Once the write has resolved, its giver may fill the buffer again.
          relay.write(ownChunk(chunk, relay.flatten))
          relay.whenRoom(resolve)
        }),
      close: () => relay.end(),
      abort: reason => relay.end([reason]),
    })
  }

  /** Once the stream is cancelled or has failed: the items that it took and that were never read. */
  get unsent(): T[] {
    return this.#unsent
  }
}
