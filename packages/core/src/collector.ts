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

const LONGEST_RESERVE = 256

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
  /** Only where items are just counted. V8 may make a `new Array` in the old generation, but never a copy. */
  readonly #blank: T[] | undefined
  readonly #open = new Map<unknown, Batch<T>>()
  /** The open batch, where joining it takes nothing but a count. Its array is longer than `#filled`. */
  #fast: Batch<T> | undefined
  #filled = 0
  /** Items until the size or the clock needs a look. */
  #countdown = 0

  /** `onReady` is called only when the collector is at rest, so it may throw, or add items. */
  constructor(rules: Rules<T>, onReady: () => void) {
    this.#rules = rules
    this.#onReady = onReady
    if (!(rules.key || rules.measure || rules.splitBefore || rules.flushWhen.length)) {
      this.#blank = new Array(Math.min(rules.size, LONGEST_RESERVE))
    }
    if (Math.min(rules.every, rules.idle) < Infinity) {
      const open = (): Iterable<Batch<T>> => this.#open.values()
      this.#deadlines = new Deadlines(rules.every, rules.idle, open, due => {
        for (const batch of due) this.#announce(batch, batch.quietAt < batch.deadline ? 'idle' : 'every')
        onReady()
      })
    }
  }

  /** Returns the batch that the item joined. Where a limit or its callback throws, the item has not joined. */
  add(item: T): Batch<T> {
    const batch = this.#fast
    if (!batch) return this.#place(item)
    batch.items[this.#filled++] = item
    if (--this.#countdown <= 0) this.#check(batch)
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

  /** Leaves the fast path, so that every batch's `items` holds its items and no more. */
  trim(): void {
    const items = this.#fast?.items
    if (items && items.length > this.#filled) items.length = this.#filled
    this.#fast = undefined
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
    if (--this.#countdown <= 0) this.#check(batch)
    return batch
  }

  #check(batch: Batch<T>): void {
    if (this.#fast && this.#filled >= this.#rules.size) {
      this.#close(this.#fast, 'size')
      this.#onReady()
    } else {
      this.#deadlines?.touch(batch)
      this.#recount()
    }
  }

  #recount(): void {
    const room = this.#rules.size - (this.#fast ? this.#filled : 0)
    this.#countdown = Math.min(room, this.#deadlines?.stride ?? LONGEST_RESERVE)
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
      deadline: -1,
      quietAt: 0,
    }
  }

  #keep(batch: Batch<T>): void {
    const open = this.#open
    if (open.size >= this.#rules.maxKeys) this.#close(open.values().next().value as Batch<T>, 'maxKeys')
    open.set(batch.key, batch)
    this.#deadlines?.start(batch)
    if (this.#blank) {
      // Growing an array step by step would take half of all the time.
      const first = batch.items[0]
      batch.items = this.#blank.slice()
      batch.items[0] = first as T
      this.#filled = 1
      this.#fast = batch
      this.#recount()
    }
  }

  #close(batch: Batch<T>, reason: Reason): void {
    if (!batch.open) return
    batch.open = false
    this.backlog++
    this.#open.delete(batch.key)
    this.#announce(batch, reason)
  }

  #announce(batch: Batch<T>, reason: Reason): void {
    batch.reason = reason
    if (batch.index >= 0) return
    batch.index = this.count++
    this.trim()
    if (batch.deadline >= 0) this.#deadlines?.stop()
    this.ready.push(batch)
  }
}
