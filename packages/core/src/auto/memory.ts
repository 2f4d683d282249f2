import type { CheckedLimits } from '../batching/limits.js'
import type { TunedSettings } from './search.js'

/** For the batches that run, wait and fill, together. */
const MOST_BYTES = 128_000_000

/** Measuring every item would take longer than many handlers do, so one in so many is, and one at least. */
const STRIDE = 256

/** Estimates the bytes that the settings keep in memory, and from that how high each may go. */
export class MemoryBound<T> {
  readonly #limits: CheckedLimits<T>
  #itemBytes = 0
  #lastCount = 0
  #attempts = 0

  constructor(limits: CheckedLimits<T>) {
    this.#limits = limits
  }

  /** Samples the items of an attempt, which stand for `count` where they are bundles. */
  sample(items: readonly T[], count: number): void {
    const { sizeOf, bundles } = this.#limits
    let bytes = 0
    let sampled = 0
    try {
      for (let at = this.#attempts++ % Math.min(items.length, STRIDE); at < items.length; at += STRIDE) {
        bytes += sizeOf(items[at] as T)
        sampled += bundles?.count(items[at] as T) ?? 1
      }
    } catch {
      // An item that has no JSON, such as one with a cycle, is still fit to deliver.
    }
    if (!bytes) return
    // A running mean, so that large items among small ones are remembered.
    this.#itemBytes += (bytes / sampled - this.#itemBytes) / Math.min(this.#attempts, 8)
    this.#lastCount = count
  }

  /** Sets the room of each setting, given the other. For each slot a batch runs and one waits, and one more fills. */
  apply({ size, concurrency }: TunedSettings): void {
    const { bytes } = this.#limits
    const share = MOST_BYTES / (2 * concurrency.value + 1)
    size.room = bytes <= share ? Infinity : Math.floor(share / this.#itemBytes)
    const batchBytes = Math.min(bytes, this.#itemBytes * (size.isAuto ? size.value : this.#lastCount))
    concurrency.room = Math.floor((MOST_BYTES / batchBytes - 1) / 2)
  }
}
