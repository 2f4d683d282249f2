import { InOrder } from '@batch/core/internal'
import type { Printer } from '../printer.js'
import { newOutputs, type OutputBuffers, printOutputs } from './output.js'
import type { TempFolder } from './temp-folder.js'

/** Batches that may be done and waiting for an earlier one. Each holds two outputs. */
const MOST_WAITING = 64

interface BatchOutput {
  readonly index: number
  /** Kept through all the batch's attempts. */
  readonly outputs: OutputBuffers
  isDone: boolean
  acknowledge?: () => unknown
  onRelease?: () => void
}

/** For `--keep-order`: prints and acknowledges batches by their indexes, whatever order they start and end in. */
export class OrderedOutput {
  /** The first index that has no place in the order yet. */
  nextIndex = 0

  readonly #temp: TempFolder
  readonly #printer: Printer
  readonly #inOrder = new InOrder<BatchOutput>()
  readonly #byIndex = new Map<number, BatchOutput>()
  #waiting = 0
  /** Of the last batch that was released. After one has failed, none is printed or acknowledged. */
  #printed: Promise<unknown> = Promise.resolve()

  constructor(temp: TempFolder, printer: Printer) {
    this.#temp = temp
    this.#printer = printer
  }

  outputsOf(index: number): OutputBuffers {
    return this.#batch(index).outputs
  }

  /** A batch that is next waits until it is printed, with those behind it. Others wait only if too many do. */
  async finish(index: number, acknowledge: () => unknown): Promise<void> {
    const batch = Object.assign(this.#batch(index), { isDone: true, acknowledge })
    this.#waiting++
    for (let next = this.#inOrder.release(); next; next = this.#inOrder.release()) this.#release(next)
    if (this.#byIndex.has(index)) {
      if (this.#waiting <= MOST_WAITING) return
      await new Promise<void>(resolve => (batch.onRelease = resolve))
    }
    await this.#printed
  }

  #batch(index: number): BatchOutput {
    while (this.nextIndex <= index) {
      const batch = { index: this.nextIndex++, outputs: newOutputs(this.#temp), isDone: false }
      this.#inOrder.push(batch)
      this.#byIndex.set(batch.index, batch)
    }
    return this.#byIndex.get(index) as BatchOutput
  }

  #release({ index, outputs, acknowledge, onRelease }: BatchOutput): void {
    this.#byIndex.delete(index)
    this.#waiting--
    this.#printed = this.#printed.then(() => printOutputs(this.#printer, outputs)).then(acknowledge)
    onRelease?.()
  }
}
