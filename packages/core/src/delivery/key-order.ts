import type { Batch } from '../batching/batch.js'
import { Queue } from '../support/queue.js'

/** Lets the batches of one key go one at a time, in order. */
export class KeyOrder<T> {
  /** For each key that has a batch on its way: the batches that wait behind it. */
  readonly #behind = new Map<unknown, Queue<Batch<T>>>()

  /** Returns whether the batch may go now. If not, `leave` gives it back when its turn has come. */
  enter(batch: Batch<T>): boolean {
    const line = this.#behind.get(batch.key)
    if (line) line.push(batch)
    else this.#behind.set(batch.key, new Queue())
    return !line
  }

  /** Returns the next batch of the same key, if one waits. */
  leave(batch: Batch<T>): Batch<T> | undefined {
    const next = this.#behind.get(batch.key)?.shift()
    if (!next) this.#behind.delete(batch.key)
    return next
  }
}
