/** What closed a batch: the option of that name, a call to `flush`, or the end of the items. */
export type Reason =
  | 'size'
  | 'bytes'
  | 'every'
  | 'idle'
  | 'flushWhen'
  | 'splitBefore'
  | 'maxKeys'
  | 'maxPending'
  | 'flush'
  | 'end'

export interface BatchInfo {
  /** Counts batches from 0. */
  readonly index: number
  /** What `key` gave for these items. */
  readonly key: unknown
  /** The batch's size with `overhead`. Items are measured only under a `bytes` limit; without one this is 0. */
  readonly bytes: number
  readonly reason: Reason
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
  size = 0
  /** How many more than `size` it holds, where its items are bundles. */
  bundled = 0
  bytes: number
  readonly key: unknown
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
    return this.size + this.bundled
  }
}

/**
 * Lets one item stand for many, where an object for each would take most of the time. The size, the stats and the
 * positions of `fail` all count the many. A bundle is opened only when its batch fails or must be cut.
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

interface DebugLog {
  (message: string): void
  enabled: boolean
}

/** Describes batches to Node's `debuglog('batch')`, which core cannot import itself. Nothing while that is off. */
export function tracer(log: DebugLog): ((batch: Batch<unknown>) => void) | undefined {
  if (!log.enabled) return undefined
  return ({ index, items, bundled = 0, bytes, key, reason }) => {
    const size = bytes ? `, ${bytes} bytes` : ''
    const keyed = key === undefined ? '' : `, key ${String(key)}`
    log(`batch ${index}: ${items.length + bundled} items${size}${keyed}, closed by ${reason}`)
  }
}
