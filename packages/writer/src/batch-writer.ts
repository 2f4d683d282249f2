/// <reference lib="esnext.disposable" preserve="true" />
import { Writable } from 'node:stream'
import type { Duration, Handler, Stats, Status } from '@batch/core'
import {
  type Adjustment,
  type Controls,
  Dispatcher,
  toMilliseconds,
  warnOfAliases,
  warnOnce,
} from '@batch/core/internal'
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
  /**
   * Ends the stream, and resolves when it has finished. If it fails, is destroyed or passes `timeout`, this rejects
   * with a `BatchError` that holds what was not delivered. `failed` and `unsent` are whole by then.
   */
  close(options?: CloseOptions): Promise<void>
  /** The backlog as it is now. The items in the stream's own buffer count as `waiting`. */
  readonly status: Status
  /** A copy of the items that have no outcome yet, the stream's own buffer included. For a broker's heartbeats. */
  pendingItems(): T[]
}

interface CloseOptions {
  /**
   * Past this, running writes are signalled and count as failed, and the other items are unsent.
   * @default no limit
   */
  timeout?: Duration | undefined
}

/** Node's longest timer. */
const LONGEST_TIMEOUT = 2 ** 31 - 1

function ignore(): void {}

export class Writer<T> extends Writable implements BatchWriter<T> {
  readonly #intake: Intake<T>
  readonly #emitsClose: boolean
  /** Resolves once the stream has finished or closed. */
  #ended: Promise<void> | undefined
  #onEnded: () => void = ignore

  constructor(options: WriterOptions<T>, open: OpenDispatcher<T>) {
    super(streamOptions(options))
    this.#emitsClose = options?.emitClose !== false
    this.#intake = new Intake(this, options, open)
    this.#intake.listen(options.signal)
  }

  get stats(): Stats {
    return this.#intake.dispatcher.stats()
  }

  get status(): Status {
    return this.#intake.status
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

  pendingItems(): T[] {
    return this.#intake.pendingItems()
  }

  close(options?: CloseOptions): Promise<void> {
    return this.#intake.dispatcher.refuseOwnCallback(this.#close(options))
  }

  /** Node destroys a stream that is disposed of, where a `Batcher` would be closed. */
  [Symbol.asyncDispose](): Promise<void> {
    if (!this.destroyed && !this.writableFinished && this.hasUnsavedItems)
      warnOnce(
        'batch dropped items, since `await using` destroys a writer. Await its close() before the block ends',
      )
    // Node's types for version 20 lack it.
    return Reflect.get(Writable.prototype, Symbol.asyncDispose).call(this)
  }

  /** Whether destroying the stream now could lose items. */
  protected get hasUnsavedItems(): boolean {
    return this.pendingItems().length > 0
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
    this.#intake.destroy(error, failure => {
      done(failure)
      if (!this.#emitsClose) this.#onEnded()
    })
  }

  async #close(options: CloseOptions | undefined): Promise<void> {
    // As a listener, `close` is given all kinds of things.
    warnOfAliases(Object(options), { timeout: ['timeoutMs', 'deadline'] })
    const timeout = options?.timeout === undefined ? Infinity : toMilliseconds('timeout', options.timeout)
    this.#ended ??= this.#end()
    const cancel = timeout <= LONGEST_TIMEOUT ? this.#giveUpAfter(timeout) : ignore
    await this.#ended
    cancel()
    if (this.writableFinished) return
    throw this.#intake.error()
  }

  /** Node's `finished` does not wait for an ended stream that has no `autoDestroy` or no `emitClose`. */
  #end(): Promise<void> {
    // The caller of `close` hears of the error, so it must not end the process.
    this.on('error', ignore)
    return new Promise(resolve => {
      if (this.writableFinished || this.closed) return resolve()
      this.#onEnded = resolve
      this.once('finish', resolve).once('close', resolve).end()
    })
  }

  /** Returns the function that calls it off. */
  #giveUpAfter(timeout: number): () => void {
    const { dispatcher } = this.#intake
    // Core's own timeout cuts a backoff short, but covers only the items that it has by now.
    dispatcher.close({ timeout }).catch(ignore)
    const timer = setTimeout(() => {
      dispatcher.stop(new DOMException(`Not closed within ${timeout} ms`, 'TimeoutError'))
      dispatcher.close({ timeout: 0 }).catch(ignore)
    }, timeout)
    return () => clearTimeout(timer)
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
