/// <reference lib="esnext.disposable" preserve="true" />
import { Dispatcher } from './delivery/dispatcher.js'
import type { Handler, Stats, Status } from './handler.js'
import type { Adjustment, BatcherOptions, Duration } from './options.js'

/** Shared by every `add` that need not wait, so that the usual case makes no promise. */
const ACCEPTED: Promise<void> = Promise.resolve()

/**
 * Collects items and delivers their batches to a handler. `every` defaults to one second unless `idle` is set.
 * @example
 * const events = new Batcher<Event>(batch => insert(batch), { size: 100, every: '500ms', retry: 3 })
 * for await (const event of source) await events.add(event)
 * await events.close()
 */
export class Batcher<T> {
  readonly #dispatcher: Dispatcher<T>

  constructor(handler: Handler<T>, options: BatcherOptions<T> = {}) {
    this.#dispatcher = new Dispatcher(handler, options, { defaults: { every: 1000 } })
  }

  get stats(): Stats {
    return this.#dispatcher.stats()
  }

  get status(): Status {
    return this.#dispatcher.status()
  }

  /** A copy of the items that have no outcome yet, those that wait for room too. For a broker's heartbeats. */
  pendingItems(): T[] {
    return this.#dispatcher.pendingItems()
  }

  /** The size and the concurrency as they are now. */
  get tuning(): { size: number; concurrency: number } {
    return this.#dispatcher.tuning
  }

  /** Resolves when the item is accepted, which waits while the batcher is full. If it rejects, it was not. */
  add(item: T): Promise<void> {
    try {
      return this.#dispatcher.offer(item) ?? ACCEPTED
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Accepts the item now, or returns false because the batcher is full. Throws where `add` would reject. */
  tryAdd(item: T): boolean {
    const room = this.#dispatcher.hasRoom()
    this.#dispatcher.throwIfClosed()
    if (room) this.#dispatcher.add(item)
    return room
  }

  /** Sends what is waiting, and resolves when every earlier item is delivered or given to `onFailure`. */
  flush(): Promise<void> {
    return this.#dispatcher.flush('flush')
  }

  /** Flushes, and refuses later items. Past `timeout`, rejects with a `BatchError` that holds what was not delivered. */
  close(options?: { timeout?: Duration | undefined }): Promise<void> {
    return this.#dispatcher.close(options)
  }

  /** No attempt starts until `resume`. Items still come in up to the bound, and `flush` and `close` wait. */
  pause(): void {
    this.#dispatcher.pause()
  }

  resume(): void {
    this.#dispatcher.resume()
  }

  /** Changes the size, the concurrency or the rate while the work runs. */
  adjust(settings: Adjustment<T>): void {
    this.#dispatcher.adjust(settings)
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}
