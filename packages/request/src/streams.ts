import { Transform } from 'node:stream'
import type { Handler, Stats, Status } from '@batch/core'
import { type Batch, type DispatcherSetup, InOrder, whenRead } from '@batch/core/internal'
import type { BatchWriter, WriterOptions } from '@batch/writer'
import { type Accounts, type Callback, Intake, streamOptions, Writer } from '@batch/writer/internal'
import {
  CheckedRequestOptions,
  RequestDispatcher,
  type RequestHandler,
  type RequestOptions,
  type RequestTicket,
  resultReader,
} from './callers.js'

export interface RequestStreamOptions<T> extends WriterOptions<T>, RequestOptions<T> {}

/**
 * A `batchWriter` with `dedupe`, and ten requests at once by default. Results are dropped.
 * @example
 * await pipeline(events, requestWriter(postJson(url), { size: 500, rate: '10/s', retry: 5 }))
 */
export function requestWriter<T>(handler: Handler<T>, options: RequestStreamOptions<T> = {}): BatchWriter<T> {
  return new Writer(
    options,
    setup => new RequestDispatcher(handler, new CheckedRequestOptions(handler, options), setup),
  )
}

export interface RequestStream<T, R>
  extends Transform,
    Accounts<T>,
    Pick<BatchWriter<T>, 'status' | 'pendingItems'> {
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<R>
}

/** An item's place in the order of the results. */
interface Place<R> extends RequestTicket<R> {
  isDone: boolean
  /** An item that `onFailure` took has none. */
  result: [R] | undefined
  /** Whether it counts toward `#held`. */
  isHeld: boolean
}

/** With a very high concurrency, a batch of results for every slot would be no bound at all. */
const MOST_HELD_BATCHES = 100

/** Keeps each result until those of all earlier items are out. */
class OrderedResults<T, R> extends RequestDispatcher<T> {
  readonly #places = new InOrder<Place<R>>()
  readonly #onResult: () => void
  /** Places that core's own bound does not see: those that are done, and those of duplicates. */
  #held = 0
  #largestBatch = 100
  #onRoom: (() => void) | undefined

  /** `onResult` is called when `hasNext` may have turned true. */
  constructor(
    handler: Handler<T>,
    options: CheckedRequestOptions<T>,
    setup: DispatcherSetup<T>,
    onResult: () => void,
  ) {
    super(handler, options, { ...setup, resultsOf: resultReader(options) })
    this.#onResult = onResult
  }

  override hasRoom(): boolean {
    return super.hasRoom() && !this.#holdsTooMany()
  }

  override whenRoom(): Promise<void> {
    if (!this.#holdsTooMany()) return super.whenRoom()
    return new Promise(resolve => {
      this.#onRoom = resolve
      this.#unblock()
    })
  }

  override add(item: T): Batch<T> {
    const place: Place<R> = {
      resolve: result => this.#finish(place, [result]),
      reject: () => this.#finish(place, undefined),
      batch: undefined,
      isDone: false,
      result: undefined,
      isHeld: false,
    }
    const batch = super.add(item, place)
    if (place.group && place.group.waiting.size > 1) this.#hold(place)
    this.#places.push(place)
    this.#largestBatch = Math.max(this.#largestBatch, batch.size)
    return batch
  }

  /** Whether the next result in input order has come. */
  hasNext(): boolean {
    while (this.#places.peek()?.isDone && !this.#places.peek()?.result) this.next()
    this.#unblock()
    return !!this.#places.peek()?.isDone
  }

  next(): R | undefined {
    this.#held--
    return this.#places.release()?.result?.[0]
  }

  #finish(place: Place<R>, result: Place<R>['result']): void {
    place.isDone = true
    place.result = result
    this.#hold(place)
    // Later, so that a reader's listener never runs, and throws, inside the handler's attempt.
    if (place === this.#places.peek()) queueMicrotask(this.#onResult)
  }

  #hold(place: Place<R>): void {
    if (!place.isHeld) this.#held++
    place.isHeld = true
  }

  #holdsTooMany(): boolean {
    if (this.#held < this.#largestBatch) return false
    return this.#held >= this.#largestBatch * Math.min(this.tuning.concurrency, MOST_HELD_BATCHES)
  }

  /** Lets the writer go on, or else sends the batch that holds everything up: a rare key's may never fill. */
  #unblock(): void {
    const resume = this.#onRoom
    if (!resume) return
    const first = this.#places.peek()
    if (!this.#holdsTooMany()) {
      this.#onRoom = undefined
      resume()
    } else if (first) this.sendEarly(first)
  }
}

class Requesting<T, R> extends Transform implements RequestStream<T, R> {
  readonly #intake: Intake<T, OrderedResults<T, R>>
  #wanted = false
  /** What to do once the reader has had every result that it can get: end, or fail. */
  #whenRead: (() => void) | undefined

  constructor(handler: Handler<T>, options: RequestStreamOptions<T>) {
    const { objectMode, highWaterMark, ...rest } = streamOptions(options)
    super({
      ...rest,
      writableObjectMode: objectMode,
      writableHighWaterMark: highWaterMark,
      readableObjectMode: true,
      // Results wait in the dispatcher instead, where an error cannot drop them.
      readableHighWaterMark: 0,
    })
    this.#intake = new Intake(
      this,
      options,
      setup =>
        new OrderedResults<T, R>(handler, new CheckedRequestOptions(handler, options), setup, () =>
          this.#pass(),
        ),
      then => this.#afterReading(then),
    )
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

  pendingItems(): T[] {
    return this.#intake.pendingItems()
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
    const results = this.#intake.dispatcher
    while (!this.destroyed && results.hasNext() && this.#wanted) {
      this.#wanted = false
      // `null` would end the stream.
      const more = this.push(results.next() ?? undefined)
      this.#wanted ||= more
    }
    const then = this.#whenRead
    if (!then || results.hasNext()) return
    this.#whenRead = undefined
    whenRead(this, then)
  }
}

/**
 * A Transform that takes items and gives each one's result, in input order. A `null` result comes out as
 * `undefined`, and an item that `onFailure` took has none.
 * @example
 * const vectors = requestStream((texts: string[]) => embed(texts), { size: 64 })
 * for await (const vector of lines.pipe(vectors)) console.log(vector)
 */
export function requestStream<T, R>(
  handler: Handler<T, readonly R[]>,
  options?: RequestStreamOptions<T>,
): RequestStream<T, R>
export function requestStream<T, R>(
  handler: RequestHandler<T, R>,
  options?: RequestStreamOptions<T>,
): RequestStream<T, R | undefined>
export function requestStream<T, R, Id>(
  handler: Handler<T, ReadonlyMap<Id, R>>,
  options: RequestStreamOptions<T> & { dedupe: (item: T) => Id },
): RequestStream<T, R | undefined>
export function requestStream<T, R>(
  handler: Handler<T>,
  options: RequestStreamOptions<T> = {},
): RequestStream<T, R> {
  return new Requesting(handler, options)
}
