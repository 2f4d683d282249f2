import { debuglog } from 'node:util'
import { BatchError, type BatcherOptions, type Failure, type Handler } from '@batch/core'
import { callback, checkAsGiven, Dispatcher, direct, forHolders, itemsOf, tracer } from '@batch/core/internal'
import { fromPayload } from './items.js'
import type { Log } from './log/log.js'
import type { Reader } from './log/reader.js'

export interface SpoolWorker {
  /** Settles when the worker has stopped. Rejects with a `BatchError` if a failure stopped it; its items stay in the spool. */
  readonly done: Promise<void>
  /** Starts no more attempts, and lets the running ones finish. Returns `done`. */
  close(): Promise<void>
}

interface Numbered<T> {
  item: T
  number: number
}

/** The cause of a stop that was asked for. */
const CLOSED = Symbol('closed')

const ignore = (): void => {}

/** Feeds the spool's items to a dispatcher, and settles each once it is delivered or `onFailure` has taken it. */
export class Worker<T> implements SpoolWorker {
  readonly done: Promise<void>
  hasEnded = false

  readonly #log: Log
  readonly #reader: Reader
  readonly #dispatcher: Dispatcher<Numbered<T>>
  /** How far somebody is waiting for the items to be settled, and so they must not wait for full batches. */
  readonly #wanted: () => number
  #flushedTo = 0
  #stop: BatchError<Numbered<T>> | undefined

  constructor(log: Log, handler: Handler<T>, options: BatcherOptions<T>, wanted: () => number) {
    this.#log = log
    this.#reader = log.reader()
    this.#wanted = wanted
    const send = direct(callback('handler', handler), { isResultRead: false })
    checkAsGiven(options)
    const held = forHolders<T, Numbered<T>>(options)
    const { onFailure, signal } = options
    const takeFailed = async (failures: Failure<Numbered<T>>[]): Promise<void> => {
      await onFailure?.(failures.map(({ item: { item }, error }) => ({ item, error })))
      for (const { item } of failures) log.acknowledge(item.number, 1)
    }
    const trace = tracer(debuglog('batch'))
    this.#dispatcher = new Dispatcher(
      send as Handler<never> as Handler<Numbered<T>>,
      { ...held, onFailure: onFailure && takeFailed },
      {
        every: 1000,
        unwrap: numbered => itemsOf(numbered) as never[],
        onStart: batch => trace?.(batch),
        onResult(numbered, _, failed) {
          for (const [at, { number }] of numbered.entries()) if (!failed.has(at)) log.acknowledge(number, 1)
        },
        onSettled: () => log.save(),
        onStop: error => {
          this.#stop = error
          log.changes.announce()
        },
      },
    )
    this.done = this.#live(signal)
  }

  close(): Promise<void> {
    this.stop()
    return this.refuseOwnCallback(this.done)
  }

  stop(): void {
    this.#dispatcher.stop(CLOSED)
  }

  refuseOwnCallback(promise: Promise<void>): Promise<void> {
    return this.#dispatcher.refuseOwnCallback(promise)
  }

  async #live(signal: AbortSignal | undefined): Promise<void> {
    // A dispatcher that is idle looks at its signal only when it is called.
    const onAbort = (): void => this.#flush()
    signal?.addEventListener('abort', onAbort)
    if (signal?.aborted) onAbort()
    await this.#feed().catch(error => this.#dispatcher.stop(error))
    await this.#log.changes.until(() => !!this.#stop)
    signal?.removeEventListener('abort', onAbort)
    this.hasEnded = true
    const { cause, failed, unsent } = this.#stop as BatchError<Numbered<T>>
    if (cause !== CLOSED) throw new BatchError(cause, itemsOf(failed), itemsOf(unsent))
  }

  async #feed(): Promise<void> {
    const dispatcher = this.#dispatcher
    while (!this.#stop) {
      for (const { payload, first } of await this.#reader.read()) {
        if (!dispatcher.hasRoom()) await dispatcher.whenRoom()
        const numbered = { item: fromPayload(payload) as T, number: first }
        try {
          dispatcher.add(numbered)
        } catch (error) {
          await dispatcher.failItem(numbered, error)
          await this.#log.save()
        }
      }
      if (this.#mustFlush) this.#flush()
      // The reader settles what is damaged, which may be all that stood in the way of a segment's removal.
      if (this.#reader.isAtEnd && this.#log.done >= this.#log.end) await this.#log.save()
      await this.#log.changes.until(() => !this.#reader.isAtEnd || this.#mustFlush || !!this.#stop)
    }
  }

  get #mustFlush(): boolean {
    const { position } = this.#reader
    const needed = this.#log.isFull && this.#reader.isAtEnd ? position : this.#wanted()
    return this.#flushedTo < needed && needed <= position
  }

  #flush(): void {
    this.#flushedTo = this.#reader.position
    // A stop is reported by `done`.
    this.#dispatcher.flush('flush').catch(ignore)
  }
}
