import { Transform } from 'node:stream'
import type { Handler, Stats } from '@batch/core'
import { type Accounts, type Callback, Intake, streamOptions } from '@batch/writer/internal'
import { Calls, type RequestHandler } from './calls.js'
import { OrderedSink } from './ordered-sink.js'
import type { RequestStreamOptions } from './request-writer.js'

export interface RequestStream<T, R> extends Transform, Accounts<T> {
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<R>
}

class Requesting<T, R> extends Transform implements RequestStream<T, R> {
  readonly #intake: Intake<T>
  #results!: OrderedSink<T, R>
  #wanted = false
  /** What to do once the reader has had every result that it can get: end, or fail. */
  #whenRead: (() => void) | undefined

  constructor(handler: RequestHandler<T, R>, options: RequestStreamOptions<T>) {
    const { objectMode, highWaterMark, ...rest } = streamOptions(options)
    super({
      ...rest,
      writableObjectMode: objectMode,
      writableHighWaterMark: highWaterMark,
      readableObjectMode: true,
      // Results wait in the sink instead, where an error cannot drop them.
      readableHighWaterMark: 0,
    })
    this.#intake = new Intake<T>(
      this,
      options,
      onStop => {
        const calls = new Calls<T, R>(handler, options, { onStop })
        this.#results = new OrderedSink(calls, () => this.#pass())
        return this.#results
      },
      then => this.#afterReading(then),
    )
    this.#intake.listen(options.signal)
  }

  get stats(): Stats {
    return this.#intake.sink.stats()
  }

  get unsent(): T[] {
    return this.#intake.unsent
  }

  get failed(): T[] {
    return this.#intake.failed
  }

  override write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    return super.write(this.#intake.own(chunk, encoding, callback), encoding as BufferEncoding, callback)
  }

  override _write(chunk: unknown, _encoding: string, done: Callback): void {
    this.#intake.write(chunk, done)
  }

  override _flush(done: Callback): void {
    this.#intake.final(() => this.#afterReading(done))
  }

  override _read(): void {
    this.#wanted = true
    this.#pass()
  }

  override _destroy(error: Error | null, done: Callback): void {
    this.#intake.destroy(error, done)
  }

  #afterReading(then: () => void): void {
    this.#whenRead = then
    this.#pass()
  }

  #pass(): void {
    while (!this.destroyed && this.#results.hasNext() && this.#wanted) {
      this.#wanted = false
      // `null` would end the stream.
      const more = this.push(this.#results.next() ?? undefined)
      this.#wanted ||= more
    }
    const then = this.#whenRead
    if (!then || this.readableLength || this.#results.hasNext()) return
    this.#whenRead = undefined
    then()
  }
}

/**
 * A Transform that takes items and gives each one's result, in input order. A `null` result comes out as
 * `undefined`, and an item that `onFailure` took has none.
 */
export function requestStream<T, R>(
  handler: Handler<T, readonly R[]>,
  options?: RequestStreamOptions<T>,
): RequestStream<T, R>
export function requestStream<T, R>(
  handler: RequestHandler<T, R>,
  options?: RequestStreamOptions<T>,
): RequestStream<T, R | undefined>
export function requestStream<T, R>(
  handler: RequestHandler<T, R>,
  options: RequestStreamOptions<T> = {},
): RequestStream<T, R> {
  return new Requesting(handler, options)
}
