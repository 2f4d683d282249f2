import type { Batch } from './collector.js'
import { Queue } from './queue.js'

/** The delivery loop: runs ready batches, so many at once, and those of one key one after another. */
export class Slots<T> {
  free: number
  /** Batches that have left the ready queue and are not through, oldest first. */
  readonly active: Set<Batch<T>> = new Set()

  /** For each key that is running, the batches behind it. */
  readonly #lanes: Map<unknown, Queue<Batch<T>>> | undefined
  readonly #run: (batch: Batch<T>) => Promise<void>
  readonly #onChange: () => void

  /** `run` never rejects. `onChange` follows each batch that is through. */
  constructor(
    concurrency: number,
    byKey: unknown,
    run: (batch: Batch<T>) => Promise<void>,
    onChange: () => void,
  ) {
    this.free = concurrency
    this.#lanes = byKey ? new Map() : undefined
    this.#run = run
    this.#onChange = onChange
  }

  fill(ready: Queue<Batch<T>>): void {
    while (this.free && ready.peek()) {
      const batch = ready.shift() as Batch<T>
      const lane = this.#lanes?.get(batch.key)
      this.active.add(batch)
      if (lane) lane.push(batch)
      else this.#occupy(batch)
    }
  }

  async #occupy(first: Batch<T>): Promise<void> {
    const lane = new Queue<Batch<T>>()
    this.#lanes?.set(first.key, lane)
    this.free--
    for (let batch: Batch<T> | undefined = first; batch; batch = lane.shift()) {
      await this.#run(batch)
      this.active.delete(batch)
      if (lane.peek()) this.#onChange()
    }
    this.#lanes?.delete(first.key)
    this.free++
    this.#onChange()
  }
}
