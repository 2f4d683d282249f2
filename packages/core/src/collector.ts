import { Deadlines, type Timed } from './deadlines.js'
import { OversizeError } from './errors.js'
import type { BatchInfo, Reason, Rules } from './limits.js'
import { Queue } from './queue.js'

export interface Batch<T> extends BatchInfo, Timed {
  items: T[]
  /** -1 until the batch is ready. */
  index: number
  bytes: number
  reason: Reason
  /** Whether items may still join. */
  open: boolean
}

/**
 * The rule for closing batches. A batch is *ready* once it should go: because a limit has closed it, or because
 * it is *due*. A due batch stays open, and fills on until the consumer has room and takes it.
 */
export class Collector<T> {
  /** Batches that should go, oldest first. The consumer shifts each one, and takes it when it can use it. */
  readonly ready: Queue<Batch<T>> = new Queue()
  /** How many batches have become ready so far. */
  count = 0
  /** How many batches are closed and not taken: the sign of a consumer that lags. */
  backlog = 0

  readonly #rules: Rules<T>
  readonly #onReady: () => void
  readonly #deadlines: Deadlines<Batch<T>> | undefined
  readonly #countsOnly: boolean
  readonly #open = new Map<unknown, Batch<T>>()
  /** The open batch, where joining it takes nothing but a count. */
  #fast: Batch<T> | undefined

  /** `onReady` is called only when the collector is at rest, so it may throw, or add items. */
  constructor(rules: Rules<T>, onReady: () => void) {
    this.#rules = rules
    this.#onReady = onReady
    this.#countsOnly = !(rules.key || rules.measure || rules.splitBefore || rules.flushWhen.length)
    if (Math.min(rules.every, rules.idle) < Infinity) {
      this.#deadlines = new Deadlines(rules.every, rules.idle, (batch, reason) => {
        this.#announce(batch, reason)
        onReady()
      })
    }
  }

  /** Returns the batch that the item joined. Where a limit or its callback throws, the item has not joined. */
  add(item: T): Batch<T> {
    const batch = this.#fast
    if (!batch) return this.#place(item)
    if (batch.items.push(item) < this.#rules.size) {
      this.#deadlines?.touch(batch)
    } else {
      this.#close(batch, 'size')
      this.#onReady()
    }
    return batch
  }

  /** Closes every open batch. */
  flush(reason: Reason): void {
    for (const batch of this.#open.values()) this.#close(batch, reason)
    this.#onReady()
  }

  /** Makes a batch due ahead of its time: by default the oldest. Does not call `onReady`. */
  hurry(reason: Reason, batch: Batch<T> | undefined = this.#open.values().next().value): void {
    if (batch) this.#announce(batch, reason)
  }

  /** Hands a ready batch's items to the consumer. No more join it. */
  take(batch: Batch<T>): T[] {
    this.#close(batch, batch.reason)
    this.backlog--
    const { items } = batch
    batch.items = []
    return items
  }

  #place(item: T): Batch<T> {
    const rules = this.#rules
    const before = this.count + this.backlog

    // The user's callbacks all run before anything changes, so one that throws leaves no trace.
    const key = rules.key?.(item)
    const bytes = rules.measure?.(item) ?? 0
    const alone = rules.overhead + bytes
    if (alone > rules.bytes && rules.oversize === 'error') throw new OversizeError(item, alone, rules.bytes)
    const open = this.#open.get(key)
    const split =
      open &&
      (open.bytes + bytes > rules.bytes ? 'bytes' : rules.splitBefore?.(item, open.items) && 'splitBefore')
    const batch = open && !split ? open : this.#create(key)
    batch.items.push(item)
    let matched = false
    try {
      for (const test of rules.flushWhen) matched ||= test(batch.items)
    } catch (error) {
      batch.items.pop()
      throw error
    }

    batch.bytes += bytes
    if (split) this.#close(open, split)
    const full = batch.items.length >= rules.size ? 'size' : batch.bytes >= rules.bytes && 'bytes'
    if (full || matched) this.#close(batch, full || 'flushWhen')
    else if (batch !== open) this.#keep(batch)

    if (this.count + this.backlog > before) this.#onReady()
    this.#deadlines?.touch(batch)
    return batch
  }

  #create(key: unknown): Batch<T> {
    const bytes = this.#rules.overhead
    return {
      items: [],
      key,
      bytes,
      index: -1,
      reason: 'end',
      open: true,
      deadline: 0,
      quietAt: 0,
      timer: undefined,
    }
  }

  #keep(batch: Batch<T>): void {
    const open = this.#open
    if (open.size >= this.#rules.maxKeys) this.#close(open.values().next().value as Batch<T>, 'maxKeys')
    open.set(batch.key, batch)
    if (this.#countsOnly) this.#fast = batch
    this.#deadlines?.start(batch)
  }

  #close(batch: Batch<T>, reason: Reason): void {
    if (!batch.open) return
    batch.open = false
    this.backlog++
    this.#open.delete(batch.key)
    this.#fast = undefined
    this.#announce(batch, reason)
  }

  #announce(batch: Batch<T>, reason: Reason): void {
    batch.reason = reason
    if (batch.index >= 0) return
    batch.index = this.count++
    this.#deadlines?.stop(batch)
    this.ready.push(batch)
  }
}
