import type { Batch } from '../batching/batch.js'
import { presentContext } from '../support/host.js'
import { Queue } from '../support/queue.js'
import { soon } from '../support/timing.js'
import { Journey, type Route, type Slot } from './journey.js'
import { KeyOrder } from './key-order.js'

/** Has so many batches on their way at once. A batch keeps its slot through its retries and its `onFailure`. */
export class Slots<T> implements Slot<T> {
  /** The batches that have started and are not through, oldest first. One that a stop cuts short stays. */
  readonly journeys: Map<Batch<T>, Journey<T>> = new Map()

  readonly #route: Route<T>
  readonly #keyOrder: KeyOrder<Journey<T>> | undefined
  readonly #onChange: () => void
  /** Handlers serve many callers, so they run in the context of none of them. */
  readonly #home = presentContext()
  /** Oldest first. */
  readonly #holders = new Set<Journey<T>>()
  /** Those that wait for this same batcher, and have given up their slots so that it can go on. */
  readonly #aside = new Set<Journey<T>>()
  /** Those whose turn within their key has come. They go before any new batch. */
  readonly #nextInKey = new Queue<Journey<T>>()
  #lastSlot: 'spare' | 'wanted' | 'needed' = 'spare'

  constructor(route: Route<T>, onChange: () => void) {
    this.#route = route
    this.#keyOrder = route.rules.key && route.policy.orderByKey ? new KeyOrder() : undefined
    this.#onChange = onChange
  }

  get free(): number {
    return this.#route.tuning.concurrency - this.#holders.size
  }

  get isIdle(): boolean {
    return !this.#holders.size && !this.#aside.size
  }

  get oldest(): Batch<T> | undefined {
    return this.journeys.keys().next().value
  }

  /** The items of the handlers that have stepped aside. They must not keep out what those handlers wait for. */
  get itemsAside(): number {
    let items = 0
    if (this.#aside.size) for (const journey of this.#aside) items += journey.unsettled
    return items
  }

  /** A handler in a loader's last slot must be followed, at a cost. So first see whether another slot comes free. */
  sparesLast(): boolean {
    if (!this.#route.hooks.mayRecurse || this.free > 1 || this.isIdle || this.#lastSlot === 'needed')
      return false
    if (this.#lastSlot === 'spare') soon(() => this.#useLast())
    this.#lastSlot = 'wanted'
    return true
  }

  /** Call with a slot free. A batch that must wait for another of its key takes none yet. */
  start(batch: Batch<T>): void {
    const journey = new Journey(batch, this.#route, this)
    this.journeys.set(batch, journey)
    if (this.#keyOrder?.enter(batch.key, journey) ?? true) this.#run(journey)
  }

  /** Starts a batch that has waited for another of its key, and says whether there was one. */
  startNextInKey(): boolean {
    const journey = this.#nextInKey.shift()
    if (journey) this.#run(journey)
    return !!journey
  }

  /** Has the batches that wait at the gate ask again. */
  recheck(): void {
    for (const journey of this.journeys.values()) journey.recheck()
  }

  mayBlockOthers(): boolean {
    return this.free <= 0 || !!this.#keyOrder
  }

  isCrowdedOut(journey: Journey<T>): boolean {
    if (this.free >= 0) return false
    const { index } = journey.batch
    const ahead = [...this.#holders].filter(
      other => other.batch.index < index || other.state === 'attempting',
    )
    return this.#holders.has(journey) && ahead.length >= this.#route.tuning.concurrency
  }

  afterAttempt(): void {
    if (this.free < 0) this.recheck()
  }

  stepAside(journey: Journey<T>): void {
    if (!this.#holders.has(journey)) return
    this.#aside.add(journey)
    this.#release(journey)
    this.#onChange()
  }

  #useLast(): void {
    this.#lastSlot = 'needed'
    this.#onChange()
    this.#lastSlot = 'spare'
  }

  async #run(journey: Journey<T>): Promise<void> {
    this.#holders.add(journey)
    await this.#home(() => journey.run())
    if (!journey.batch.items.length) this.journeys.delete(journey.batch)
    if (!this.#aside.delete(journey)) this.#release(journey)
    this.#onChange()
  }

  #release(journey: Journey<T>): void {
    if (this.free < 0) this.recheck()
    this.#holders.delete(journey)
    const next = this.#keyOrder?.leave(journey.batch.key)
    if (next) this.#nextInKey.push(next)
  }
}
