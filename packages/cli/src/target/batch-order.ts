import { InOrder } from '@batch/core/internal'

/** Batches that may be done and waiting for an earlier one. Each holds its output. */
const MOST_WAITING = 64

interface WaitingBatch {
  readonly index: number
  isDone: boolean
  lastStep?: () => unknown
  onRelease?: () => void
}

/** Runs the last step of each batch in the order of their indexes, whatever order they start and end in. */
export class BatchOrder {
  /** The first index that has no place in the order yet. */
  nextIndex = 0

  readonly #inOrder = new InOrder<WaitingBatch>()
  readonly #byIndex = new Map<number, WaitingBatch>()
  #waiting = 0
  /** Of the last batch that was released. After one step has failed, no other runs. */
  #stepped: Promise<unknown> = Promise.resolve()

  /** A batch that is next waits for its step, and for those behind it. Others wait only if too many do. */
  async finish(index: number, lastStep: () => unknown): Promise<void> {
    const batch = Object.assign(this.#batch(index), { isDone: true, lastStep })
    this.#waiting++
    for (let next = this.#inOrder.release(); next; next = this.#inOrder.release()) this.#release(next)
    if (this.#byIndex.has(index)) {
      if (this.#waiting <= MOST_WAITING) return
      await new Promise<void>(resolve => (batch.onRelease = resolve))
    }
    await this.#stepped
  }

  #batch(index: number): WaitingBatch {
    while (this.nextIndex <= index) {
      const batch = { index: this.nextIndex++, isDone: false }
      this.#inOrder.push(batch)
      this.#byIndex.set(batch.index, batch)
    }
    return this.#byIndex.get(index) as WaitingBatch
  }

  #release({ index, lastStep, onRelease }: WaitingBatch): void {
    this.#byIndex.delete(index)
    this.#waiting--
    this.#stepped = this.#stepped.then(lastStep)
    onRelease?.()
  }
}
