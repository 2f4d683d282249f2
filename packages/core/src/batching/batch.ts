import type { BatchInfo, Reason } from '../handler.js'
import { debugLog } from '../support/host.js'

/** Goes beside an item, and learns its outcome: a loader's caller, a stream's place in line, a spool's record. */
export interface Ticket<R = unknown> {
  /** The item is delivered. It has a result only under the setup's `resultsOf`. */
  resolve(result: R): void
  /** It has finally failed, and goes to `onFailure` next. */
  reject(error: unknown): void
  /** `onFailure` has taken it. */
  setAside?(): void
  /** The work has stopped, and it is in the `BatchError`. */
  abandon?(error: unknown): void
  /** Where equal items go as one: all those that a `BatchError` is to list. */
  readonly items?: unknown[]
  /** Core sets these two. The batch is the one that the item has joined. */
  batch?: Batch<unknown> | undefined
  isWithdrawn?: boolean
}

export interface Entry<T> {
  readonly item: T
  readonly ticket: Ticket | undefined
}

/**
 * - `open`: items may join.
 * - `due`: it should go, and items may still join until the consumer has room for it.
 * - `closed`: it should go, and no more items may join.
 * - `taken`: the consumer has its items.
 */
type BatchState = 'open' | 'due' | 'closed' | 'taken'

export class Batch<T> implements BatchInfo {
  state: BatchState = 'open'
  /** While the batch is open, only the first `size` are its items, and the rest is room for more. */
  items: T[]
  /** Each at its item's position. */
  tickets: (Ticket | undefined)[] | undefined
  size = 0
  /** How many more than `size` it holds, where its items are bundles. */
  bundled = 0
  /** How many of its items are withdrawn and still in their places. Taking out each alone would take quadratic time. */
  withdrawn = 0
  bytes: number
  readonly key: unknown
  /** When its oldest item arrived, by `performance.now()`. */
  since: number = performance.now()
  /** These two are set when the batch falls due or closes. */
  index = -1
  reason: Reason = 'end'
  /** When `every` and `idle` are up for it, by `performance.now()`. */
  everyAt: number = Infinity
  idleAt: number = Infinity

  constructor(room: T[], key: unknown, overhead: number) {
    this.items = room
    this.key = key
    this.bytes = overhead
  }

  /** What counts toward the size limit. */
  get count(): number {
    return this.size + this.bundled - this.withdrawn
  }

  get entries(): Entry<T>[] {
    const items = this.state === 'open' ? this.items.slice(0, this.size) : this.items
    return items
      .map((item, at) => ({ item, ticket: this.tickets?.[at] }))
      .filter(({ ticket }) => !ticket?.isWithdrawn)
  }

  push(item: T, ticket: Ticket | undefined): void {
    if (ticket) {
      this.tickets ??= Array(this.items.length)
      ticket.batch = this
    }
    if (this.tickets) this.tickets[this.size] = ticket
    this.items[this.size++] = item
  }

  /** Call before its items or its bytes are read. */
  dropWithdrawn(sizeOf: (item: T) => number): void {
    if (!this.withdrawn) return
    const { items, tickets = [], size } = this
    this.size = this.withdrawn = 0
    for (let at = 0; at < size; at++) {
      if (!tickets[at]?.isWithdrawn) this.push(items[at] as T, tickets[at])
      else if (this.bytes) this.bytes -= sizeOf(items[at] as T)
    }
    items.length = tickets.length = this.size
  }
}

/**
 * Lets one item stand for many, where an object for each would take most of the time. The size, the stats and the
 * positions of `fail` all count the many. A bundle has no ticket, and is opened only when its batch fails or is cut.
 */
export interface Bundles<T> {
  /** How many this item stands for. */
  count(item: T): number
  /** The single items that it stands for, in order. */
  open(item: T): T[]
}

export function countItems<T>(items: readonly T[], bundles: Bundles<T> | undefined): number {
  return bundles ? items.reduce((sum, item) => sum + bundles.count(item), 0) : items.length
}

/** Describes a batch under `NODE_DEBUG=batch`. */
export function trace(batch: Batch<unknown>): void {
  const log = debugLog()
  if (!log) return
  const bytes = batch.bytes ? `, ${batch.bytes} bytes` : ''
  const key = batch.key === undefined ? '' : `, key ${String(batch.key)}`
  log(`batch ${batch.index}: ${batch.count} items${bytes}${key}, closed by ${batch.reason}`)
}
