import type { Batch } from '../batching/batch.js'
import { Journey, type Route } from './journey.js'
import { KeyOrder } from './key-order.js'
import type { Tuning } from './tuning.js'

/** Has so many batches on their way at once. A batch keeps its slot through its retries and its `onFailure`. */
export class Slots<T> {
  inUse = 0
  /** The batches that have started and are not through, oldest first. One that a stop cuts short stays. */
  readonly journeys: Map<Batch<T>, Journey<T>> = new Map()

  readonly #tuning: Tuning<T>
  readonly #route: Route<T>
  readonly #keyOrder: KeyOrder<T> | undefined
  readonly #afterBatch: () => void

  constructor(tuning: Tuning<T>, route: Route<T>, afterBatch: () => void) {
    this.#tuning = tuning
    this.#route = route
    this.#keyOrder = route.rules.key && route.policy.orderByKey ? new KeyOrder() : undefined
    this.#afterBatch = afterBatch
  }

  get hasFree(): boolean {
    return this.inUse < this.#tuning.concurrency
  }

  get oldest(): Batch<T> | undefined {
    return this.journeys.keys().next().value
  }

  /** A batch that must wait for another of its key takes no slot, and later gets that one's. */
  start(batch: Batch<T>): void {
    this.journeys.set(batch, new Journey(batch, this.#route))
    if (this.#keyOrder && !this.#keyOrder.enter(batch)) return
    this.inUse++
    this.#run(batch)
  }

  async #run(batch: Batch<T>): Promise<void> {
    await this.journeys.get(batch)?.run()
    if (!batch.items.length) this.journeys.delete(batch)
    const next = this.#keyOrder?.leave(batch)
    if (next) this.#run(next)
    else this.inUse--
    this.#afterBatch()
  }
}
