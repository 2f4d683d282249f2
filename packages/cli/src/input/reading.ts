import type { Transcoder } from '@batch/text/internal'
import type { Format } from '../records/format.js'
import type { KeyOf } from '../records/key.js'
import type { Span } from '../records/span.js'

/** Finds where the records end. A header is always a span of its own. */
export interface Splitter {
  /** The lines that are in a span so far. */
  readonly count: number
  /** Whether it holds bytes that are in no span yet. */
  readonly hasRest: boolean
  /** Adds the records that this chunk finishes to `spans`. If it throws, the ones before the fault are there. */
  push(chunk: Uint8Array, spans: Span[]): void
  /** Adds a last record that has no delimiter. */
  end(spans: Span[]): void
  /** No more comes, though the input has not ended. Adds any whole records that it has held back. */
  flush?(spans: Span[]): void
  /** Told of spans whose bytes nobody will look at again. */
  release(spans: readonly Span[]): void
}

/** How the input is cut and shaped. */
export interface Reading {
  /** Where the input must be text. Without it, any bytes pass. */
  transcoder?: Transcoder | undefined
  splitter: Splitter
  format: Format
  keyOf: KeyOf | undefined
  /** For CSV: what stands between fields, once the header has been read. */
  fieldDelimiter?(): string | undefined
  /** For CSV: the encoding of the records as they come out, where it is not left to a guess. */
  fieldEncoding?(): string | undefined
}
