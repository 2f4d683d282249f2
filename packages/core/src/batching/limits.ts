import { callback, checkOptions, count, invalid, optional } from '../support/checks.js'
import { type Aliases, warnOfAliases } from '../support/misnamed.js'
import { type ByteSize, type Duration, toBytes, toMilliseconds } from '../support/units.js'
import type { Bundles } from './bundles.js'
import { byteLength } from './byte-length.js'

/** When a batch closes. Whichever limit is met first closes it. */
export interface Limits<T> {
  /** Most items in a batch. Default 100 when no limit is given, else 100,000; `Infinity` lifts it. */
  size?: number
  /** Most bytes in a batch, tested before an item joins. */
  bytes?: ByteSize
  /** An item's bytes. Default: a string's UTF-8 length, the size of binary or a Blob, else the length of its JSON. */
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
  bundles?: Bundles<T>
}

const ALIASES: Aliases = {
  size: ['batchSize', 'maxBatchSize', 'maxSize'],
  bytes: ['maxBytes'],
  every: ['maxWait', 'interval', 'flushInterval'],
}

/** `defaultEvery` holds where the limits have neither `every` nor `idle`. */
export function toRules<T>(limits: Limits<T>, defaultEvery: number = Infinity): Rules<T> {
  checkOptions(limits)
  warnOfAliases(limits, ALIASES)
  const { bytes, every, idle, flushWhen, splitBefore, oversize = 'error' } = limits
  if ((limits.size as unknown) === 'auto')
    invalid('size', 'a number where there is no handler to measure', 'auto')
  const hasOtherLimit = (bytes ?? every ?? idle ?? flushWhen ?? splitBefore) !== undefined
  const rules: Rules<T> = {
    size: optional('size', limits.size, count) ?? (hasOtherLimit ? 100_000 : 100),
    bytes: optional('bytes', bytes, toBytes) ?? Infinity,
    every: optional('every', every, toMilliseconds) ?? (idle === undefined ? defaultEvery : Infinity),
    idle: optional('idle', idle, toMilliseconds) ?? Infinity,
    flushWhen:
      flushWhen === undefined ? undefined : [flushWhen].flat().map(test => callback('flushWhen', test)),
    splitBefore: optional('splitBefore', splitBefore, callback),
    key: optional('key', limits.key, callback),
    maxKeys: optional('maxKeys', limits.maxKeys, count) ?? 1000,
    sizeOf: optional('sizeOf', limits.sizeOf, callback) ?? byteLength,
    overhead: optional('overhead', limits.overhead, toBytes, 0) ?? 0,
    oversize,
  }
  if (oversize !== 'error' && oversize !== 'alone') invalid('oversize', "'error' or 'alone'", oversize)
  if (rules.overhead >= rules.bytes) invalid('overhead', 'less than bytes', rules.overhead)
  return rules
}
