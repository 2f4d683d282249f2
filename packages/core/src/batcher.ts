import type { DeliveryOptions, Handler, Stats } from './delivery.js'
import { type Engine, startEngine } from './engine.js'
import type { Limits } from './limits.js'

export interface BatcherOptions<T> extends Limits<T>, DeliveryOptions<T> {}

/** Shared by every `add` that need not wait, so that the usual case makes no promise. */
const ACCEPTED: Promise<void> = Promise.resolve()

/** Collects items and delivers their batches to a handler. `every` defaults to one second unless `idle` is set. */
export class Batcher<T> {
  readonly #engine: Engine<T>
  #closed: boolean | undefined

  constructor(handler: Handler<T>, options: BatcherOptions<T> = {}) {
    this.#engine = startEngine(handler, options, 1000)
  }

  get stats(): Stats {
    return this.#engine.stats()
  }

  /** Resolves when the item is accepted, which waits while the batcher is full. If it rejects, it was not. */
  add(item: T): Promise<void> {
    try {
      return this.tryAdd(item) ? ACCEPTED : this.#addLater(item)
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Accepts the item now, or returns false because the batcher is full. Throws where `add` would reject. */
  tryAdd(item: T): boolean {
    const room = this.#engine.hasRoom()
    if (this.#closed) throw Error('The batcher is closed')
    if (room) this.#engine.add(item)
    return room
  }

  /** Sends what is waiting, and resolves when every earlier item is delivered or given to `onFailure`. */
  flush(): Promise<void> {
    return this.#engine.flush('flush')
  }

  /** Flushes, and refuses later items. */
  close(): Promise<void> {
    this.#closed = true
    return this.#engine.flush('end')
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  // Apart from `add`, where a closure over `item` would cost every call an allocation.
  #addLater(item: T): Promise<void> {
    return this.#engine.whenRoom(() => void this.#engine.add(item))
  }
}
