import type { Transcoder } from '@batch/text/internal'
import type { Format } from '../batches/format/format.js'
import type { KeyOf } from './key.js'
import type { Splitter } from './splitter.js'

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
