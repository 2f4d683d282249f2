import { grouping } from './grouping.js'
import { type BatchInfo, type Limits, toRules } from './limits.js'
import { callback } from './options.js'

/**
 * Collects items and calls `onBatch`, synchronously, with each batch that closes. It never waits and has no
 * backpressure: for a sink that is asynchronous, use `Batcher`.
 */
export class Accumulator<T> {
  readonly #add: (item: T) => unknown
  readonly #flush: (reason: 'flush') => void

  /** What `onBatch` throws comes out of `add` or `flush`; on a timer it is an uncaught exception. */
  constructor(onBatch: (items: T[], info: BatchInfo) => void, limits: Limits<T> = {}) {
    callback('onBatch', onBatch)
    let index = 0
    // Shared by nested calls, so that batches keep their order when `onBatch` adds items.
    let next = 0
    let closed: [T[], BatchInfo][] = []
    ;[this.#add, this.#flush] = grouping(
      toRules(limits),
      ({ items, size, key, bytes }, reason) =>
        closed.push([
          items.length > size ? items.slice(0, size) : items,
          { index: index++, key, bytes, reason },
        ]),
      () => {
        // One batch that throws must not strand those behind it.
        const errors: unknown[] = []
        while (closed[next]) {
          try {
            onBatch(...(closed[next++] as [T[], BatchInfo]))
          } catch (error) {
            errors.push(error)
          }
        }
        closed = []
        next = 0
        if (errors.length) throw errors.length > 1 ? AggregateError(errors, 'onBatch threw') : errors[0]
      },
    )
  }

  add(item: T): void {
    this.#add(item)
  }

  /** Closes every open batch now. */
  flush(): void {
    this.#flush('flush')
  }
}
