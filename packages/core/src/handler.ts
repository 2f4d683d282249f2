import type { BatchInfo } from './batching/batch.js'

export interface BatchContext extends BatchInfo {
  /** Counts the attempts at these items, from 1. */
  readonly attempt: number
  /** Aborted by `timeout`, and by the `signal` option. */
  readonly signal: AbortSignal
  /** Marks the item at this position as failed. The others count as delivered unless the handler throws. */
  readonly fail: (position: number, error: unknown) => void
}

/** Delivers one batch. It has failed if this throws or rejects. */
export type Handler<T, R = unknown> = (items: T[], context: BatchContext) => R | PromiseLike<R>

export interface Failure<T> {
  readonly item: T
  readonly error: unknown
}

export interface AttemptEvent<T> extends BatchInfo {
  readonly items: readonly T[]
  readonly attempt: number
  /** Milliseconds. */
  readonly duration: number
  /** What the handler threw, else the first error given to `fail`; undefined if all went well. */
  readonly error: unknown
}
