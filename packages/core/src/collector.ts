import { type Group, grouping } from './grouping.js'
import type { Reason, Rules } from './limits.js'
import { Queue } from './queue.js'

/** It has its `index` and `reason` once it is ready, and `items` then holds its items and no more. */
export interface Batch<T> extends Group<T> {
  index: number
  reason: Reason
  closed?: boolean
}

/**
 * Batches for a consumer that may lag. One is *ready* once it should go: because a limit has closed it, or because
 * it is *due*. A due batch stays open, and fills on until the consumer has room and takes it.
 */
export interface Collector<T> {
  /** Batches that should go, oldest first. The consumer shifts each one, and takes it when it can use it. */
  readonly ready: Queue<Batch<T>>
  /** That of the next batch to become ready. */
  index: number
  /** How many batches are closed and not taken: the sign of a consumer that lags. */
  backlog: number
  /** Returns the batch that the item joined. Where a limit or its callback throws, the item has not joined. */
  add(item: T): Batch<T>
  /** Closes every open batch. */
  flush(reason: Reason): void
  /** The first to have opened, of those that items may still join. */
  oldest(): Batch<T> | undefined
  /** Makes a batch ready, if need be ahead of its time. Does not call `onReady`. */
  hurry(batch: Batch<T>, reason: Reason): void
  /** Hands a ready batch's items to the consumer. No more join it. */
  take(batch: Batch<T>): T[]
}

/** `onReady` is called when a batch may have become ready. It may throw, or add items. */
export const collect = <T>(rules: Rules<T>, onReady: () => void): Collector<T> => {
  const ready = new Queue<Batch<T>>()

  const hurry = (batch: Batch<T>, reason: Reason): void => {
    batch.reason = reason
    if (batch.index === undefined) {
      batch.index = collector.index++
      batch.items.length = batch.size
      ready.push(batch)
    }
  }

  const [add, flush, close, oldest] = grouping<T, Batch<T>>(
    rules,
    (batch, reason) => {
      batch.closed = true
      collector.backlog++
      hurry(batch, reason)
    },
    onReady,
    hurry,
  )

  const collector: Collector<T> = {
    ready,
    oldest,
    index: 0,
    backlog: 0,
    add,
    flush,
    hurry,
    take: batch => {
      const { items } = batch
      if (!batch.closed) close(batch, batch.reason)
      collector.backlog--
      batch.items = []
      return items
    },
  }
  return collector
}
