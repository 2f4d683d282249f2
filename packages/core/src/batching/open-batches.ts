import { OversizeError } from '../errors.js'
import type { Reason } from '../handler.js'
import { invalid } from '../support/checks.js'
import { Batch, type Ticket } from './batch.js'
import { Deadlines } from './deadlines.js'
import type { CheckedLimits } from './limits.js'

/** Whoever takes the batches. */
interface Listener<T> {
  onClose(batch: Batch<T>, reason: Reason): void
  /** A batch's time is up, or it has reached the due size. It stays open unless this closes it. */
  onDue(batch: Batch<T>, reason: Reason): void
  /** Follows the other two once all is in order, so it may throw, or add items. */
  afterChange(): void
}

/** Where the size is read for each item, since it may change. */
export interface LiveSize {
  readonly size: number
  /** With this many items a batch is due, and fills on toward `size` until it is taken. Default: never. */
  readonly dueSize?: number
}

/** What a batch can still take. */
export interface Vacancy {
  count: number
  bytes: number
}

/** Most items that a new batch has room for. */
const MOST_ROOM = 256

/** The batches that items may join, one for each key, and the rule that closes them. */
export class OpenBatches<T> {
  readonly #limits: CheckedLimits<T>
  readonly #live: LiveSize
  readonly #listener: Listener<T>
  readonly #deadlines: Deadlines<T>
  readonly #byKey = new Map<unknown, Batch<T>>()
  /** The open batch where there is no `key`. Putting each into a Map would cost a fifth of all the time. */
  #unkeyed: Batch<T> | undefined
  /** Whether a limit needs the items of a batch, or their bytes. */
  readonly #readsItems: boolean
  /** Whether joining a batch takes nothing but a count. */
  readonly #onlyCounts: boolean
  /**
   * How many more items may join the unkeyed batch before the size or the clock needs a look. Checking each of them
   * takes 3.2 times the CPU.
   */
  #unchecked = 0
  /**
   * Growing an array step by step would take half of all the time, so where items are only counted, each batch
   * starts as a copy of this. V8 may make a `new Array` in the old generation, but never a copy.
   */
  readonly #room: T[]

  constructor(limits: CheckedLimits<T>, live: LiveSize, listener: Listener<T>) {
    this.#limits = limits
    this.#live = live
    this.#listener = listener
    this.#readsItems = limits.bytes < Infinity || !!limits.flushWhen || !!limits.splitBefore
    this.#onlyCounts = !this.#readsItems && !limits.key && !limits.bundles
    this.#room = Array(this.#onlyCounts ? Math.min(live.size, MOST_ROOM) : 1)
    this.#deadlines = new Deadlines(limits, {
      all: () => this.all(),
      isEmpty: () => !this.#unkeyed && !this.#byKey.size,
      onDue: listener.onDue,
      afterChange: listener.afterChange,
    })
  }

  /** Returns the batch that the item joined. Where a limit or its callback throws, it has joined none. */
  add(item: T, ticket?: Ticket): Batch<T> {
    const batch = this.#unkeyed
    if (!batch || this.#unchecked < 1) return this.#addWithChecks(item, ticket)
    this.#unchecked--
    batch.push(item, ticket)
    return batch
  }

  /** Of the unkeyed batch, or else of a new one. */
  get vacancy(): Vacancy {
    const { count = 0, bytes = this.#limits.overhead } = this.#unkeyed ?? {}
    return { count: this.#live.size - count, bytes: this.#limits.bytes - bytes }
  }

  /** The open batch of a key, if one more item of so many bytes would leave it as it is: not full, and no more due. */
  withRoom(key: unknown, bytes: number): Batch<T> | undefined {
    const batch = this.#byKey.get(key)
    const hasRoom =
      batch && batch.count + 1 < this.#nextSize(batch) && batch.bytes + bytes < this.#limits.bytes
    return hasRoom ? batch : undefined
  }

  /** One item has been put into this bundle, which is the batch's last or else new. */
  grow(batch: Batch<T>, bundle: T, bytes: number): void {
    if (batch.items[batch.size - 1] === bundle) batch.bundled++
    else batch.push(bundle, undefined)
    batch.bytes += bytes
    this.#deadlines.joined(batch)
  }

  close(batch: Batch<T>, reason: Reason): void {
    this.#byKey.delete(batch.key)
    this.#unkeyed = undefined
    this.#unchecked = 0
    this.#deadlines.closed()
    this.#listener.onClose(batch, reason)
  }

  closeAll(reason: Reason): void {
    for (const batch of this.all()) this.close(batch, reason)
    this.#listener.afterChange()
  }

  /** Whether the item could join the unkeyed batch, or else a new one, with no limit passed. */
  fits(item: T): boolean {
    const { bundles, sizeOf, splitBefore } = this.#limits
    const { count, bytes } = this.vacancy
    if ((bundles?.count(item) ?? 1) > count || (bytes < Infinity && sizeOf(item) > bytes)) return false
    return !(this.#unkeyed && splitBefore?.(item, this.#unkeyed.items))
  }

  /** Oldest first. */
  all(): Iterable<Batch<T>> {
    return this.#unkeyed ? [this.#unkeyed] : this.#byKey.values()
  }

  #addWithChecks(item: T, ticket: Ticket | undefined): Batch<T> {
    const batch = this.#place(item, ticket)
    this.#deadlines.joined(batch)
    if (this.#onlyCounts && this.#unkeyed)
      this.#unchecked = this.#deadlines.skip(this.#nextSize(this.#unkeyed) - this.#unkeyed.count - 1)
    return batch
  }

  /** The count at which a batch next changes its state. */
  #nextSize(batch: Batch<T>): number {
    const { size, dueSize = size } = this.#live
    return batch.state === 'open' ? Math.min(dueSize, size) : size
  }

  #place(item: T, ticket: Ticket | undefined): Batch<T> {
    // The user's callbacks all run before anything changes, so one that throws leaves no trace.
    const { key: keyOf, bundles } = this.#limits
    const key = keyOf?.(item)
    const bytes = this.#measure(item)
    const current = this.#unkeyed ?? this.#byKey.get(key)
    if (this.#readsItems) current?.dropWithdrawn(this.#limits.sizeOf)
    const closesBefore = current && this.#whyNotJoin(current, item, bytes)
    const batch = current && !closesBefore ? current : this.#newBatch(key)
    const isFlushed = this.#isFlushedBy(batch, item)

    batch.push(item, ticket)
    batch.bytes += bytes
    if (bundles) batch.bundled += bundles.count(item) - 1
    if (closesBefore) this.close(current, closesBefore)
    const closesAfter = this.#whyFull(batch) ?? (isFlushed ? 'flushWhen' : undefined)
    if (closesAfter) this.close(batch, closesAfter)
    else if (batch !== current) this.#keepOpen(batch)
    const fallsDue = !closesAfter && batch.count >= this.#nextSize(batch)
    if (fallsDue) this.#listener.onDue(batch, 'size')
    if (closesAfter || fallsDue || batch !== current) this.#listener.afterChange()
    return batch
  }

  #measure(item: T): number {
    const { bytes: limit, sizeOf, overhead, oversize } = this.#limits
    if (limit === Infinity) return 0
    const bytes = sizeOf(item)
    if (!(typeof bytes === 'number' && bytes >= 0)) invalid('sizeOf(item)', '0 or more bytes', bytes)
    if (overhead + bytes > limit && oversize !== 'alone')
      throw new OversizeError(item, overhead + bytes, limit)
    return bytes
  }

  #whyNotJoin(batch: Batch<T>, item: T, bytes: number): Reason | undefined {
    const { bytes: limit, splitBefore } = this.#limits
    if (batch.bytes + bytes > limit) return 'bytes'
    return splitBefore?.(item, batch.items) ? 'splitBefore' : undefined
  }

  #newBatch(key: unknown): Batch<T> {
    const { bytes, overhead } = this.#limits
    return new Batch(this.#room.slice(), key, bytes < Infinity ? overhead : 0)
  }

  /** Whether a `flushWhen` test wants the batch closed, with the item in it. */
  #isFlushedBy(batch: Batch<T>, item: T): boolean {
    const { flushWhen } = this.#limits
    if (!flushWhen) return false
    batch.items[batch.size] = item
    try {
      return flushWhen.some(test => test(batch.items))
    } finally {
      batch.items.pop()
    }
  }

  #whyFull(batch: Batch<T>): Reason | undefined {
    if (batch.count >= this.#live.size) return 'size'
    return batch.bytes >= this.#limits.bytes ? 'bytes' : undefined
  }

  #keepOpen(batch: Batch<T>): void {
    if (this.#byKey.size >= this.#limits.maxKeys)
      this.close(this.#byKey.values().next().value as Batch<T>, 'maxKeys')
    if (this.#limits.key) this.#byKey.set(batch.key, batch)
    else this.#unkeyed = batch
    this.#deadlines.opened(batch)
  }
}
