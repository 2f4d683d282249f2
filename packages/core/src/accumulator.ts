import type { Batch } from './batching/batch.js'
import { checkLimits } from './batching/limits.js'
import { OpenBatches } from './batching/open-batches.js'
import type { BatchInfo } from './handler.js'
import type { Limits } from './options.js'
import { callback } from './support/checks.js'
import { presentContext } from './support/host.js'

/**
 * Collects items and calls `onBatch`, synchronously, with each batch that closes. It never waits and has no
 * backpressure: for a sink that is asynchronous, use `Batcher`.
 * @example
 * const points = new Accumulator<Point>(batch => chart.draw(batch), { every: '16ms' })
 * points.add({ x: 1, y: 2 })
 */
export class Accumulator<T> {
  readonly #onBatch: (items: T[], info: BatchInfo) => void
  readonly #open: OpenBatches<T>
  /** Shared by nested calls, so that batches keep their order when `onBatch` adds items. */
  readonly #closed: Batch<T>[] = []
  #nextIndex = 0

  /** What `onBatch` throws comes out of `add` or `flush`; on a timer it is an uncaught exception. */
  constructor(onBatch: (items: T[], info: BatchInfo) => void, limits: Limits<T> = {}) {
    this.#onBatch = callback('onBatch', onBatch)
    const inOwnContext = presentContext()
    const checked = checkLimits(limits)
    this.#open = new OpenBatches(checked, checked, {
      onClose: (batch, reason) => {
        batch.reason = reason
        this.#closed.push(batch)
      },
      onDue: (batch, reason) => this.#open.close(batch, reason),
      afterChange: () => this.#closed.length && inOwnContext(() => this.#handOver()),
    })
  }

  add(item: T): void {
    this.#open.add(item)
  }

  /** Closes every open batch now. */
  flush(): void {
    this.#open.closeAll('flush')
  }

  #handOver(): void {
    const onBatch = this.#onBatch
    // One batch that throws must not strand those behind it.
    const errors: unknown[] = []
    for (let batch = this.#closed.shift(); batch; batch = this.#closed.shift()) {
      const { items, size, key, bytes, reason } = batch
      try {
        onBatch(items.length > size ? items.slice(0, size) : items, {
          index: this.#nextIndex++,
          key,
          bytes,
          reason,
        })
      } catch (error) {
        errors.push(error)
      }
    }
    if (errors.length > 1) throw new AggregateError(errors, 'onBatch threw')
    if (errors.length) throw errors[0]
  }
}
