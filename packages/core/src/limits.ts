import { byteLength } from './measure.js'
import { callback, callbacks, count, invalid } from './options.js'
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
  overhead: number
  every: number
  idle: number
  maxKeys: number
  flushWhen: ((items: readonly T[]) => boolean)[]
  /** Absent where no limit needs sizes. */
  measure: ((item: T) => number) | undefined
}

export function toRules<T>(limits: Limits<T>, defaultEvery: number = Infinity): Rules<T> {
  if (Object(limits) !== limits) invalid('options', 'an object', limits)
  const { bytes, every, idle, flushWhen, splitBefore, key, oversize = 'error', sizeOf = byteLength } = limits
  const { size = (bytes ?? every ?? idle ?? flushWhen ?? splitBefore) === undefined ? 100 : 100_000 } = limits
  const cap = toBytes('bytes', bytes ?? Infinity)
  const overhead = toBytes('overhead', limits.overhead ?? 0, 0)
  if (overhead >= cap) invalid('overhead', 'less than bytes', overhead)
  if (oversize !== 'error' && oversize !== 'alone') invalid('oversize', "'error' or 'alone'", oversize)
  callbacks({ sizeOf, splitBefore, key })

  const measure = (item: T): number => {
    const size = sizeOf(item)
    return typeof size === 'number' && size >= 0 ? size : invalid('sizeOf(item)', '0 or more bytes', size)
  }
  return {
    size: count('size', size),
    bytes: cap,
    overhead: bytes ? overhead : 0,
    measure: bytes ? measure : undefined,
    oversize,
    every: toMilliseconds('every', every ?? (idle === undefined ? defaultEvery : Infinity)),
    idle: toMilliseconds('idle', idle ?? Infinity),
    flushWhen: [flushWhen ?? []].flat().map(test => callback('flushWhen', test)),
    splitBefore,
    key,
    maxKeys: count('maxKeys', limits.maxKeys ?? 1000),
  }
}
