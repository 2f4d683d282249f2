import type { BatchError, BatcherOptions, Handler, Status } from '@batch/core'
import { Dispatcher, onAbort, type Ticket } from '@batch/core/internal'
import { fromPayload } from './items.js'
import type { Log } from './log/log.js'
import type { Reader } from './log/reader.js'

export interface SpoolWorker<T = unknown> {
  /** Settles when the worker has stopped. Rejects with a `BatchError` if a failure stopped it; its items stay in the spool. */
  readonly done: Promise<void>
  /** Of the items that it has read. The spool's own `status()` counts all that are stored. */
  readonly status: Status
  /** A copy of the items that it has read and that have no outcome yet. */
  pendingItems(): T[]
  /** Starts no more attempts, and lets the running ones finish. Returns `done`. */
  close(): Promise<void>
}

/** A record is acknowledged once its item is delivered, or `onFailure` has taken it. */
class RecordTicket implements Ticket {
  batch: Ticket['batch']

  readonly #log: Log
  readonly #number: number

  constructor(log: Log, number: number) {
    this.#log = log
    this.#number = number
  }

  resolve(): void {
    this.#log.acknowledge(this.#number, 1)
  }

  reject(): void {}

  setAside(): void {
    this.resolve()
  }
}

/** The cause of a stop that was asked for. */
const CLOSED = Symbol('closed')

const ignore = (): void => {}

/** Feeds the spool's items to a dispatcher. */
export class Worker<T> implements SpoolWorker<T> {
  readonly done: Promise<void>
  hasEnded = false

  readonly #log: Log
  readonly #reader: Reader
  readonly #dispatcher: Dispatcher<T>
  /** How far somebody is waiting for the items to be acknowledged, and so they must not wait for full batches. */
  readonly #wanted: () => number
  #flushedTo = 0
  #stop: BatchError<T> | undefined

  constructor(log: Log, handler: Handler<T>, options: BatcherOptions<T>, wanted: () => number) {
    this.#log = log
    this.#reader = log.reader()
    this.#wanted = wanted
    this.#dispatcher = new Dispatcher(handler, options, {
      defaults: { every: 1000 },
      failsRefused: true,
      afterBatch: () => log.save(),
      onStop: error => {
        this.#stop = error
        log.changes.announce()
      },
    })
    this.done = this.#live(options.signal)
  }

  get status(): Status {
    return this.#dispatcher.status()
  }

  pendingItems(): T[] {
    return this.#dispatcher.pendingItems()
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
    const stopListening = signal && onAbort(signal, () => this.#flush())
    if (signal?.aborted) this.#flush()
    await this.#feed().catch(error => this.#dispatcher.stop(error))
    await this.#log.changes.until(() => !!this.#stop)
    stopListening?.()
    this.hasEnded = true
    if (this.#stop?.cause !== CLOSED) throw this.#stop
  }

  async #feed(): Promise<void> {
    while (!this.#stop) {
      for (const { payload, first } of await this.#reader.read()) {
        const ticket = new RecordTicket(this.#log, first)
        const waited = this.#dispatcher.offer(fromPayload(payload) as T, ticket)
        if (waited) await waited
        // A limit has refused it, so no batch will save its outcome.
        if (!ticket.batch) await this.#log.save()
      }
      if (this.#mustFlush) this.#flush()
      // The reader acknowledges what is damaged, which may be all that stood in the way of a segment's removal.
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
