import type { WritableOptions } from 'node:stream'
import type { BatcherOptions } from '@batch/core'

type StreamOption =
  'objectMode' | 'highWaterMark' | 'decodeStrings' | 'defaultEncoding' | 'emitClose' | 'autoDestroy'

/** Limits, delivery and Node's stream options. `objectMode` defaults to true, and `every` has no default. */
export interface WriterOptions<T> extends BatcherOptions<T>, Pick<WritableOptions, StreamOption> {
  /** Each chunk is an array of items, rather than one item. Default false. */
  flatten?: boolean
}

/** The options that are Node's. */
export function streamOptions<T>(options: WriterOptions<T>): WritableOptions {
  const {
    objectMode = true,
    // Each chunk is then a whole array, and sixteen of those would far outweigh the batches.
    highWaterMark = options?.flatten ? 1 : undefined,
    decodeStrings,
    defaultEncoding,
    emitClose,
    autoDestroy,
  } = options ?? {}
  return { objectMode, highWaterMark, decodeStrings, defaultEncoding, emitClose, autoDestroy }
}
