import type { WritableOptions } from 'node:stream'
import type { BatcherOptions } from '@batch/core'

type StreamOption =
  'objectMode' | 'highWaterMark' | 'decodeStrings' | 'defaultEncoding' | 'emitClose' | 'autoDestroy'

/** Limits, delivery and Node's stream options. `objectMode` defaults to true, and `every` has no default. */
export interface WriterOptions<T> extends BatcherOptions<T>, Pick<WritableOptions, StreamOption> {
  /**
   * Each chunk is an array of items, rather than one item.
   * @default false
   */
  flatten?: boolean | undefined
  /**
   * With `false` it is a byte stream, whose items are the chunks.
   * @default true
   */
  objectMode?: boolean | undefined
  /**
   * How many chunks, or bytes, the stream's own buffer holds in front of the batches.
   * @default Node's, and 1 with `flatten`
   */
  highWaterMark?: number | undefined
  /**
   * In a byte stream, whether a string that is written becomes a Buffer.
   * @default true
   */
  decodeStrings?: boolean | undefined
  /**
   * The encoding of a string that is written with none.
   * @default 'utf8'
   */
  defaultEncoding?: BufferEncoding | undefined
  /**
   * Whether the stream emits `close` once it is destroyed.
   * @default true
   */
  emitClose?: boolean | undefined
  /**
   * Whether the stream destroys itself after `finish`. A failure destroys it in any case.
   * @default true
   */
  autoDestroy?: boolean | undefined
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
