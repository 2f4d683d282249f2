import type { Reason } from '../handler.js'
import { Queue } from '../support/queue.js'
import type { Batch, Ticket } from './batch.js'
import type { CheckedLimits } from './limits.js'
import { type LiveSize, OpenBatches } from './open-batches.js'

/**
 * Batches for a consumer that may lag. One is ready once it is closed or due. A due batch fills on until the
 * consumer takes it, so a slow consumer gets full batches.
 */
export class ReadyBatches<T> {
  /** The index of the next batch to become ready. */
  nextIndex = 0
  /** How many batches are closed and not taken: the sign of a consumer that lags. */
  backlog = 0
  readonly open: OpenBatches<T>

  readonly #queue = new Queue<Batch<T>>()

  /** `onReady` is called when a batch may have become ready. It may throw, or add items. */
  constructor(limits: CheckedLimits<T>, onReady: () => void, live: LiveSize = limits) {
    this.open = new OpenBatches(limits, live, {
      onClose: (batch, reason) => {
        this.sendEarly(batch, reason)
        batch.state = 'closed'
        this.backlog++
      },
      onDue: (batch, reason) => this.sendEarly(batch, reason),
      afterChange: onReady,
    })
  }

  /** The first to have opened, of those that items may still join. */
  get oldestOpen(): Batch<T> | undefined {
    const [oldest] = this.open.all()
    return oldest
  }

  /** Returns the batch that the item joined. Where a limit or its callback throws, the item has not joined. */
  add(item: T, ticket?: Ticket): Batch<T> {
    return this.open.add(item, ticket)
  }

  /** Closes every open batch. */
  flush(reason: Reason): void {
    this.open.closeAll(reason)
  }

  /** Closes the open batches that a lowered size has made full. Does not call `onReady`. */
  closeFull(size: number): void {
    for (const batch of this.open.all()) if (batch.count >= size) this.open.close(batch, 'size')
  }

  /** Makes a batch ready, if need be ahead of its time. Does not call `onReady`. */
  sendEarly(batch: Batch<T>, reason: Reason): void {
    batch.reason = reason
    if (batch.state !== 'open') return
    batch.state = 'due'
    batch.index = this.nextIndex++
    batch.items.length = batch.size
    this.#queue.push(batch)
  }

  /** The ready batches, oldest first. */
  all(): Iterable<Batch<T>> {
    return this.#queue
  }

  /** The oldest ready batch. */
  peek(): Batch<T> | undefined {
    return this.#queue.peek()
  }

  /** Removes the oldest ready batch from the queue. If it is due, it goes on filling until it is taken. */
  shift(): Batch<T> | undefined {
    return this.#queue.shift()
  }

  /** Hands a ready batch's items to the consumer. No more join it. */
  take(batch: Batch<T>): T[] {
    const { items } = batch
    if (batch.state === 'due') this.open.close(batch, batch.reason)
    this.backlog--
    batch.state = 'taken'
    batch.items = []
    batch.tickets = undefined
    return items
  }
}
