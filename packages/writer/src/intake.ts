import { addAbortSignal, type Writable } from 'node:stream'
import { BatchError, type Status } from '@batch/core'
import {
  array,
  bufferedChunks,
  type Dispatcher,
  type DispatcherSetup,
  flag,
  invalid,
  isIdle,
  ownChunk,
  Queue,
  toError,
} from '@batch/core/internal'
import type { WriterOptions } from './options.js'

export type Callback = (error?: Error | null) => void

export type OpenDispatcher<T, D = Dispatcher<T>> = (setup: DispatcherSetup<T>) => D

const NONE: readonly never[] = []

/** A dispatcher's promises reject only when it stops, which it also reports through `onStop`. */
function leaveToOnStop(): void {}

/** The writable side of a stream: takes its chunks into a dispatcher, and accounts for them when it is destroyed. */
export class Intake<T, D extends Dispatcher<T> = Dispatcher<T>> {
  readonly dispatcher: D
  failed: T[] = []

  readonly #stream: Writable
  readonly #flatten: boolean
  readonly #beforeError: (then: () => void) => void
  readonly #flushes = new Flushes(() => this.dispatcher.flush('flush'))
  /** When each write in the stream's own buffer came, and the write in progress. */
  #arrivals = new Queue<number>()
  #since = 0
  /** The items of the write in progress. Those from `#at` on are not in the dispatcher yet. */
  #items: readonly T[] = NONE
  #at = 0
  /** The callback of the write in progress. */
  #written: Callback | undefined
  /** What a limit threw for the item of a write that is about to come. */
  #thrown: [error: unknown] | undefined
  /** What the stream's own buffer held when it was destroyed. */
  #buffered: T[] | undefined
  #stopped: BatchError<T> | undefined
  #onStopped: (() => void) | undefined

  /** `beforeError` lets a stream with a readable side pass on what it has first. */
  constructor(
    stream: Writable,
    options: WriterOptions<T>,
    open: OpenDispatcher<T, D>,
    beforeError: (then: () => void) => void = then => then(),
  ) {
    this.dispatcher = open({ failsRefused: !!options?.onFailure, onStop: error => this.#onStop(error) })
    this.#stream = stream
    this.#flatten = flag('flatten', options.flatten)
    if (this.#flatten && !stream.writableObjectMode) invalid('objectMode', 'true with flatten', false)
    this.#beforeError = beforeError
  }

  get unsent(): T[] {
    return this.#buffered ? this.dispatcher.unsent().concat(this.#buffered) : []
  }

  /** The items in the stream's own buffer are those that wait for room. */
  get status(): Status {
    const { running, oldest } = this.dispatcher.status()
    const waiting = this.#waiting().length
    const now = performance.now()
    const since = this.#at < this.#items.length ? this.#since : (this.#arrivals.peek() ?? now)
    return { running, waiting, oldest: Math.max(oldest, waiting ? now - since : 0) }
  }

  pendingItems(): T[] {
    return this.dispatcher.pendingItems().concat(this.#waiting())
  }

  /** Call when the stream is whole, since a signal that is aborted already destroys it at once. */
  listen(signal: AbortSignal | undefined): void {
    if (signal) addAbortSignal(signal, this.#stream)
  }

  /** Takes a chunk past Node's bookkeeping, which costs more than the batching, if it has no need to wait. */
  tryWrite(chunk: unknown): boolean {
    const stream = this.#stream
    if (chunk === null || this.#flatten || !stream.writableObjectMode || this.#stopped) return false
    if (!isIdle(stream)) return false
    try {
      if (!this.dispatcher.hasRoom()) return false
      this.dispatcher.addOrFail(chunk as T)
      return true
    } catch (error) {
      this.#thrown = [error]
      return false
    }
  }

  /**
   * Notes a chunk's arrival, and returns what to write in its place. Its giver may fill a buffer again once it is called
   * back, which is before the batch goes. In object mode, a giver that asks for no callback has handed the item over.
   */
  own(chunk: unknown, encoding: unknown, callback: unknown): unknown {
    // A write that Node has refused leaves its time behind.
    if (this.#arrivals.peek() !== undefined && !this.#stream.writableLength) this.#arrivals = new Queue()
    this.#arrivals.push(performance.now())
    const isLent = typeof (callback ?? encoding) === 'function' || !this.#stream.writableObjectMode
    return isLent ? ownChunk(chunk, this.#flatten) : chunk
  }

  write(chunk: unknown, done: Callback): void {
    this.#items = [chunk as T]
    this.#at = 0
    // The chunk of `end` does not pass `own`.
    this.#since = this.#arrivals.shift() ?? performance.now()
    this.#written = done
    try {
      if (this.#flatten) this.#items = array('With flatten, each chunk', chunk)
    } catch (error) {
      this.#failAfterFlush(error)
      return
    }
    this.#resume(done)
  }

  /** Resolves when the items of every earlier write have their outcomes. */
  flush(): Promise<void> {
    const stream = this.#stream
    if (stream.writableFinished) return Promise.resolve()
    uncork(stream)
    if (stream.destroyed) return Promise.reject(this.#whyDestroyed())
    const writes = bufferedChunks(stream).length + (this.#written ? 1 : 0)
    const rest = writes ? this.#flushes.after(writes) : undefined
    rest?.catch(leaveToOnStop)
    // The dispatcher is asked now in any case, since only now can it tell that the caller is its own handler.
    return this.dispatcher
      .flush('flush')
      .then(() => rest)
      .catch(error => {
        throw stream.destroyed ? this.#whyDestroyed() : error
      })
  }

  final(done: Callback): void {
    this.dispatcher.flush('end').then(() => done(), leaveToOnStop)
  }

  /** Nothing more starts, and the stream closes once the running writes have ended. */
  destroy(error: Error | null, done: Callback): void {
    this.#buffered = this.#waiting()
    if (this.#stopped) {
      this.#close(error, done)
      return
    }
    this.#onStopped = () => this.#close(error, done)
    this.dispatcher.stop(error)
  }

  /** Only once the work has stopped. */
  error(): BatchError<T> {
    const { cause, failed, unsent } = this.#stopped as BatchError<T>
    const destroyed = failed.length
      ? 'a write failed after the stream was destroyed'
      : 'the stream was destroyed'
    const reason = cause === null && this.#onStopped ? new Error(destroyed) : cause
    return new BatchError(reason, failed, unsent.concat(this.#waiting()))
  }

  #close(given: Error | null, done: Callback): void {
    const close = (): void => {
      const error = given ?? (this.failed.length ? this.error() : null)
      done(error)
      if (!this.#flushes.isEmpty) this.#flushes.fail(this.#whyDestroyed())
      // Node calls back the buffered writes, and `end`, only after the write in progress.
      if (this.#written) process.nextTick(this.#written, error ?? new Error('The stream was destroyed'))
    }
    // Later, so that the write in progress can see that the stream is destroyed.
    queueMicrotask(close)
  }

  #resume(done: Callback): void {
    let pause: Promise<void> | undefined
    try {
      while (!pause && !this.#buffered && this.#at < this.#items.length) {
        // An item waits here, so that it is among the unsent if the stream is destroyed meanwhile.
        pause = this.dispatcher.hasRoom() ? this.#addNext() : this.dispatcher.whenRoom()
      }
    } catch (error) {
      this.#failAfterFlush(error)
      return
    }
    if (pause) pause.then(() => this.#resume(done), leaveToOnStop)
    else if (!this.#buffered) {
      // The writer may use its array again.
      this.#items = NONE
      this.#written = undefined
      this.#flushes.noteTaken()
      // A later cork must not hold back the writes that a flush waits for.
      if (!this.#flushes.isEmpty) uncork(this.#stream)
      done()
    }
  }

  #addNext(): Promise<void> | undefined {
    // Counted first: adding may run the handler, and that may destroy the stream.
    const item = this.#items[this.#at++] as T
    const thrown = this.#thrown
    this.#thrown = undefined
    try {
      if (thrown) throw thrown[0]
      return this.dispatcher.addOrFail(item, undefined, this.#since)
    } catch (error) {
      this.#at--
      throw error
    }
  }

  /** The items before a bad one are good, so they go first. */
  #failAfterFlush(error: unknown): void {
    const fail = (): void => this.#beforeError(() => this.#stream.destroy(toError(error)))
    this.dispatcher.flush('end').then(fail, leaveToOnStop)
  }

  #onStop(error: BatchError<T>): void {
    this.#stopped = error
    this.failed = error.failed
    if (this.#onStopped) this.#onStopped()
    else this.#beforeError(() => this.#stream.destroy(this.error()))
  }

  #whyDestroyed(): Error {
    return this.#stream.errored ?? (this.failed.length ? this.error() : new Error('The stream was destroyed'))
  }

  /** The items that the stream has accepted and the dispatcher has not. */
  #waiting(): T[] {
    if (this.#buffered) return this.#buffered
    const chunks = bufferedChunks(this.#stream) as T[]
    return this.#items.slice(this.#at).concat(this.#flatten ? (chunks.flat() as T[]) : chunks)
  }
}

/** Undoes every `cork`, as `end` does. */
function uncork(stream: Writable): void {
  for (let corks = stream.writableCorked; corks > 0; corks--) stream.uncork()
}

interface Waiter {
  /** How many writes must have been taken. */
  readonly count: number
  go(): void
  fail(error: unknown): void
}

/** The flushes that wait for earlier writes to get from the stream's own buffer into the dispatcher. */
class Flushes {
  readonly #flush: () => Promise<void>
  readonly #waiters: Waiter[] = []
  #taken = 0

  constructor(flush: () => Promise<void>) {
    this.#flush = flush
  }

  get isEmpty(): boolean {
    return !this.#waiters.length
  }

  /** Flushes the dispatcher once so many more writes are in it, and before any later one is. */
  after(writes: number): Promise<void> {
    return new Promise((resolve, reject) => {
      // Given `resolve` itself, core would take it that whichever handler is running awaits the flush.
      const go = (): void => void this.#flush().then(() => resolve(), reject)
      this.#waiters.push({ count: this.#taken + writes, go, fail: reject })
    })
  }

  noteTaken(): void {
    this.#taken++
    while (this.#waiters[0] && this.#waiters[0].count <= this.#taken) this.#waiters.shift()?.go()
  }

  fail(error: unknown): void {
    for (const waiter of this.#waiters.splice(0)) waiter.fail(error)
  }
}
