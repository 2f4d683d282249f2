import { byteLength } from './measure.js'
import { callback, checked, count, invalid } from './options.js'
import { type ByteSize, type Duration, toBytes, toMilliseconds } from './units.js'

/** When a batch closes. Whichever limit is met first closes it. */
export interface Limits<T> {
  /** Most items in a batch. Default 100 when no limit is given, else 100,000; `Infinity` lifts it. */
  size?: number
  /** Most bytes in a batch, tested before an item joins. */
  bytes?: ByteSize
  /** An item's bytes. Default: a string's UTF-8 length, `byteLength` of binary, else the length of its JSON. */
  sizeOf?: (item: T) => number
  /** Bytes that every batch costs besides its items. Default 0. */
  overhead?: ByteSize
  /** An item that alone exceeds `bytes` is refused with an `OversizeError` (the default), or goes alone. */
  oversize?: 'error' | 'alone'
  /** Longest that a batch's first item waits. `0`: until the current promise callbacks have run. */
  every?: Duration
  /** Close a batch that has had no new item for this long. */
  idle?: Duration
  /** Tests run after an item joins; true closes the batch. */
  flushWhen?: ((items: readonly T[]) => boolean) | readonly ((items: readonly T[]) => boolean)[]
  /** A test run before an item joins others; true makes it the first of a new batch. */
  splitBefore?: (item: T, items: readonly T[]) => boolean
  /** Keep one open batch per key. Keys are compared as in a `Map`. */
  key?: (item: T) => unknown
  /** Most open batches; a further key closes the oldest. Default 1,000. */
  maxKeys?: number
}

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

/** Limits after checking, with defaults filled in and units turned into numbers. */
export interface Rules<T> extends Pick<Limits<T>, 'key' | 'splitBefore' | 'oversize'> {
  size: number
  bytes: number
  sizeOf: (item: T) => number
  overhead: number
  every: number
  idle: number
  maxKeys: number
  flushWhen?: ((items: readonly T[]) => boolean)[]
}

export const toRules = <T>(limits: Limits<T>): Rules<T> => {
  const rules = checked<Limits<T>, Rules<T>>(limits, {
    size: [
      count,
      (limits?.bytes ?? limits?.every ?? limits?.idle ?? limits?.flushWhen ?? limits?.splitBefore) ===
      undefined
        ? 100
        : 100_000,
    ],
    bytes: [toBytes, Infinity],
    every: [toMilliseconds, Infinity],
    idle: [toMilliseconds, Infinity],
    flushWhen: [(name, tests) => [tests].flat().map(test => callback(name, test))],
    splitBefore: [callback],
    key: [callback],
    maxKeys: [count, 1000],
    sizeOf: [callback, byteLength],
    overhead: [toBytes, 0, 0],
    oversize: [
      (name, value) =>
        value === 'error' || value === 'alone' ? value : invalid(name, "'error' or 'alone'", value),
    ],
  })
  return rules.overhead < rules.bytes ? rules : invalid('overhead', 'less than bytes', rules.overhead)
}
