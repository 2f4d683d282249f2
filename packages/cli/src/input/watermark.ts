import { InOrder } from '@batch/core/internal'
import type { BatchId, Destination } from './origin.js'

/** Stands for the failed records that are saved nowhere, and so is never acknowledged. */
const UNSAVED: BatchId = { index: -1 }

interface HeldBatch<P> {
  readonly batch: BatchId
  /** The position before its first line. */
  readonly before: P
  isDone: boolean
}

/** Knows how far the input is finished: up to the first line of the oldest batch that is not. */
export class Watermark<P> {
  readonly #present: () => P
  /** The oldest unfinished batch and all after it, in the order of their first lines. */
  readonly #inOrder = new InOrder<HeldBatch<P>>()
  readonly #held = new WeakMap<BatchId, HeldBatch<P>>()
  /** The first index that no batch with a line before the position has had, so that a resumed run reuses none of those. */
  #batches: number

  /** `present` gives the position after the spans so far. */
  constructor(present: () => P, batches: number) {
    this.#present = present
    this.#batches = batches
  }

  get position(): P & { batches: number } {
    return { ...(this.#inOrder.peek()?.before ?? this.#present()), batches: this.#batches }
  }

  /** Call for each span, before `present` counts it. */
  hold(destination: Destination): void {
    const batch = destination === 'unfinished' ? UNSAVED : destination
    if (batch === 'finished' || this.#held.has(batch)) return
    const held = { batch, before: this.#present(), isDone: false }
    this.#inOrder.push(held)
    this.#held.set(batch, held)
  }

  acknowledge(batch: BatchId): void {
    const held = this.#held.get(batch)
    if (held) held.isDone = true
    for (let done = this.#inOrder.release(); done; done = this.#inOrder.release())
      this.#batches = Math.max(this.#batches, done.batch.index + 1)
  }
}
