import type { Batch, Bundles } from '../batching/batch.js'
import type { BatchError } from '../errors.js'
import type { Failure } from '../handler.js'

/** How another package adapts the dispatcher. */
export interface Hooks<T> {
  /** The `every` to use where neither `every` nor `idle` is given. */
  every?: number
  /**
   * With this many items a batch is due, and it fills on toward `size` while it waits for a slot. `tuning.size` is
   * still the most that a batch holds. `adjust({ size })` ends this: a batch then waits for that size.
   */
  dueSize?: number
  /** Whether an aborted attempt still waits for its handler, for a handler that can be trusted to end. */
  awaitsAbortedHandler?: boolean
  /** Whether `size: 'auto'` cuts batches only once one has timed out twice, since an index may name a file. */
  keepsWhole?: boolean
  /** Whether handlers are expected to await this same dispatcher, as a loader's are. See `selfCalls.ts`. */
  mayRecurse?: boolean
  /** Where an item may stand for many. Add such a one only if it `fits`, and not under a `key`. */
  bundles?: Bundles<T>
  /** The index of the first batch, where the work goes on from an earlier run. Default 0. */
  firstIndex?: number
  /** Where each item is a wrapper: gives what the handler and `rate.cost` get in their place, in the same order. */
  unwrap?(items: readonly T[]): never[]
  /** Told of each batch just before its first attempt. No item joins it after that. */
  onStart?(batch: Batch<T>): void
  /** Told of each attempt whose handler returned, once it is counted. `itemErrors` holds the positions that failed. */
  onResult?(items: T[], result: unknown, itemErrors: ReadonlyMap<number, unknown>): void
  /**
   * Awaited after a batch's last attempt. What it throws stops the work. What a stop has left unsent is in
   * `batch.items`.
   */
  onSettled?(batch: Batch<T>, failures: readonly Failure<T>[]): unknown
  /** Told once that the work has stopped. Without it, a stop that nobody hears of goes to the console. */
  onStop?(error: BatchError<T>): void
}
