import { Collector } from './collector.js'
import { type BatchInfo, type Limits, toRules } from './limits.js'
import { callback } from './options.js'

/**
 * Collects items and calls `onBatch`, synchronously, with each batch that closes. It never waits and has no
 * backpressure: for a sink that is asynchronous, use `Batcher`.
 */
export class Accumulator<T> {
  readonly #collector: Collector<T>

  /** What `onBatch` throws comes out of `add` or `flush`; on a timer it is an uncaught exception. */
  constructor(onBatch: (items: T[], info: BatchInfo) => void, limits: Limits<T> = {}) {
    callback('onBatch', onBatch)
    const collector: Collector<T> = new Collector(toRules(limits), () => {
      // One batch that throws must not strand those behind it.
      const errors: unknown[] = []
      for (let batch = collector.ready.shift(); batch; batch = collector.ready.shift()) {
        const { index, key, bytes, reason } = batch
        try {
          onBatch(collector.take(batch), { index, key, bytes, reason })
        } catch (error) {
          errors.push(error)
        }
      }
      if (errors.length) throw errors.length > 1 ? new AggregateError(errors, 'onBatch threw') : errors[0]
    })
    this.#collector = collector
  }

  add(item: T): void {
    this.#collector.add(item)
  }

  /** Closes every open batch now. */
  flush(): void {
    this.#collector.flush('flush')
  }
}
