import type { Limits } from '../options.js'
import {
  type Aliases,
  callback,
  checkOptions,
  count,
  invalid,
  optional,
  toBytes,
  toMilliseconds,
  warnOfAliases,
} from '../support/checks.js'
import type { Bundles } from './batch.js'

/** Limits after checking, with defaults filled in and units turned into numbers. */
export interface CheckedLimits<T> extends Pick<Limits<T>, 'key' | 'splitBefore' | 'oversize'> {
  size: number
  bytes: number
  sizeOf: (item: T) => number
  overhead: number
  every: number
  idle: number
  maxKeys: number
  flushWhen?: ((items: readonly T[]) => boolean)[]
  bundles: Bundles<T> | undefined
}

const ALIASES: Aliases = {
  size: ['batchSize', 'maxBatchSize', 'maxSize'],
  bytes: ['maxBytes'],
  every: ['maxWait', 'interval', 'flushInterval'],
}

/** `defaultEvery` holds where the limits have neither `every` nor `idle`. */
export function checkLimits<T>(limits: Limits<T>, defaultEvery: number = Infinity): CheckedLimits<T> {
  checkOptions(limits)
  warnOfAliases(limits, ALIASES)
  const { bytes, every, idle, flushWhen, splitBefore, oversize = 'error' } = limits
  if ((limits.size as unknown) === 'auto')
    invalid('size', 'a number where there is no handler to measure', 'auto')
  const hasOtherLimit = (bytes ?? every ?? idle ?? flushWhen ?? splitBefore) !== undefined
  const checked: CheckedLimits<T> = {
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
    bundles: undefined,
  }
  if (oversize !== 'error' && oversize !== 'alone') invalid('oversize', "'error' or 'alone'", oversize)
  if (checked.overhead >= checked.bytes) invalid('overhead', 'less than bytes', checked.overhead)
  return checked
}

const BEYOND_ASCII = /[^\0-~]/

/** An item's bytes: a string's UTF-8 length, the size of binary or of a Blob, else the UTF-8 length of its JSON. */
export function byteLength(item: unknown): number {
  if (ArrayBuffer.isView(item)) return item.byteLength
  // By its tag, since `instanceof` fails for one from another realm, as under jest.
  const tag = (item as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag]
  if (tag === 'Blob' || tag === 'File') return (item as Blob).size
  if (tag?.endsWith('ArrayBuffer')) return (item as ArrayBuffer).byteLength
  if (typeof item === 'string') return utf8Length(item)
  try {
    return utf8Length(JSON.stringify(item) ?? '')
  } catch {
    // A bigint counts as its digits. A replacer is slow, and can give them only in quotes.
    let quotes = 0
    const json = JSON.stringify(item, (_, value) => {
      if (typeof value !== 'bigint') return value
      quotes += 2
      return `${value}`
    })
    return utf8Length(json) - quotes
  }
}

function utf8Length(text: string): number {
  return BEYOND_ASCII.test(text) ? new TextEncoder().encode(text).length : text.length
}
