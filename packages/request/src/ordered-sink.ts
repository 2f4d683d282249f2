import { Queue } from '@batch/core/internal'
import { CallSink } from './call-sink.js'
import type { Call, Calls } from './calls.js'

interface Place<T, R> extends Call<T, R> {
  state: 'waiting' | 'answered' | 'failed'
  result: R | undefined
  /** Whether it counts toward `#held`. */
  held: boolean
}

/** With a very high concurrency, a batch of results for every slot would be no bound at all. */
const MOST_HELD_BATCHES = 100

/** Keeps results until those of all earlier items are out. */
export class OrderedSink<T, R> extends CallSink<T, R> {
  readonly #line = new Queue<Place<T, R>>()
  readonly #onResult: () => void
  /** Places that core's own bound does not see: those that are settled, and those of duplicates. */
  #held = 0
  #largestBatch = 100
  #onRoom: (() => void) | undefined

  /** `onResult` is called when `hasNext` may have turned true. */
  constructor(calls: Calls<T, R>, onResult: () => void) {
    super(calls)
    this.#onResult = onResult
  }

  override hasRoom(): boolean {
    return super.hasRoom() && !this.#isFull()
  }

  override whenRoom(): Promise<void> {
    if (!this.#isFull()) return super.whenRoom()
    return new Promise(resolve => {
      this.#onRoom = resolve
      this.#unblock()
    })
  }

  override add(item: T): void {
    const settle = (state: Place<T, R>['state'], result?: R): void => {
      if (place.state !== 'waiting') return
      Object.assign(place, { state, result })
      this.#hold(place)
      // Later, so that a reader's listener never runs, and throws, inside the handler's attempt.
      if (place === this.#line.peek()) queueMicrotask(this.#onResult)
    }
    const place: Place<T, R> = {
      item,
      resolve: result => settle('answered', result),
      reject: () => settle('failed'),
      batch: undefined,
      state: 'waiting',
      result: undefined,
      held: false,
    }
    if (!this.calls.add(place)) this.#hold(place)
    this.#line.push(place)
    this.#largestBatch = Math.max(this.#largestBatch, place.batch?.size ?? 0)
  }

  /** Whether the next result in input order has come. Items that `onFailure` took have none. */
  hasNext(): boolean {
    while (this.#line.peek()?.state === 'failed') this.next()
    this.#unblock()
    return this.#line.peek()?.state === 'answered'
  }

  next(): R | undefined {
    this.#held--
    return this.#line.shift()?.result
  }

  #hold(place: Place<T, R>): void {
    if (!place.held) this.#held++
    place.held = true
  }

  #isFull(): boolean {
    if (this.#held < this.#largestBatch) return false
    const { concurrency } = this.tuning
    return this.#held >= this.#largestBatch * Math.min(concurrency, MOST_HELD_BATCHES)
  }

  /** Lets the writer go on, or else sends the batch that holds everything up: a rare key's may never fill. */
  #unblock(): void {
    const resume = this.#onRoom
    if (!resume) return
    const batch = this.#line.peek()?.batch
    if (!this.#isFull()) {
      this.#onRoom = undefined
      resume()
    } else if (batch) {
      this.calls.dispatcher.sendEarly(batch)
    }
  }
}
