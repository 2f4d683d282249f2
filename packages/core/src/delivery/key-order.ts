import { Queue } from '../support/queue.js'

/** Lets the batches of one key go one at a time, in order. */
export class KeyOrder<B> {
  /** For each key that has a batch on its way: the batches that wait behind it. */
  readonly #behind = new Map<unknown, Queue<B>>()

  /** Returns whether the batch may go now. If not, `leave` gives it back when its turn has come. */
  enter(key: unknown, batch: B): boolean {
    const line = this.#behind.get(key)
    if (line) line.push(batch)
    else this.#behind.set(key, new Queue())
    return !line
  }

  /** Returns the next batch of the same key, if one waits. */
  leave(key: unknown): B | undefined {
    const next = this.#behind.get(key)?.shift()
    if (!next) this.#behind.delete(key)
    return next
  }
}
