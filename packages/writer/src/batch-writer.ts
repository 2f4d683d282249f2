import { Writable } from 'node:stream'
import type { Handler, Stats } from '@batch/core'
import { type Adjustment, type Controls, Dispatcher } from '@batch/core/internal'
import { type Callback, Intake, type OpenDispatcher } from './intake.js'
import { streamOptions, type WriterOptions } from './options.js'

/** What became of the items that were written to a stream. */
export interface Accounts<T> {
  readonly stats: Stats
  /** Once the stream is destroyed: what it accepted and did not send, its own buffer included. */
  readonly unsent: T[]
  /** Once the stream has closed: the items that failed and that `onFailure` did not take. */
  readonly failed: T[]
}

export interface BatchWriter<T> extends Writable, Accounts<T>, Controls<T> {
  /**
   * Sends what is waiting, and resolves when the items of every earlier write are delivered or given to `onFailure`.
   * It uncorks the stream. Rejects if the work stops or the stream is destroyed first.
   */
  flush(): Promise<void>
}

export class Writer<T> extends Writable implements BatchWriter<T> {
  readonly #intake: Intake<T>

  constructor(options: WriterOptions<T>, open: OpenDispatcher<T>) {
    super(streamOptions(options))
    this.#intake = new Intake(this, options, open)
    this.#intake.listen(options.signal)
  }

  get stats(): Stats {
    return this.#intake.dispatcher.stats()
  }

  get unsent(): T[] {
    return this.#intake.unsent
  }

  get failed(): T[] {
    return this.#intake.failed
  }

  get tuning(): Controls<T>['tuning'] {
    return this.#intake.dispatcher.tuning
  }

  flush(): Promise<void> {
    return this.#intake.flush()
  }

  pause(): void {
    this.#intake.dispatcher.pause()
  }

  resume(): void {
    this.#intake.dispatcher.resume()
  }

  adjust(settings: Adjustment<T>): void {
    this.#intake.dispatcher.adjust(settings)
  }

  override write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    if (encoding === undefined && callback === undefined && this.#intake.tryWrite(chunk)) return true
    return super.write(this.#intake.own(chunk, encoding, callback), encoding as BufferEncoding, callback)
  }

  override _write(chunk: unknown, _encoding: string, done: Callback): void {
    this.#intake.write(chunk, done)
  }

  override _final(done: Callback): void {
    this.#intake.final(done)
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.#intake.destroy(error, done)
  }
}

/**
 * A Writable that delivers its items to `handler` in batches. It finishes when the last one has its outcome.
 * @example
 * await pipeline(rows, batchWriter(batch => insert(batch), { size: 1000, concurrency: 4, retry: 3 }))
 */
export function batchWriter<T>(handler: Handler<T>, options: WriterOptions<T> = {}): BatchWriter<T> {
  return new Writer(options, setup => new Dispatcher(handler, options, setup))
}
