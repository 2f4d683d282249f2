import type { GuessingDecoder } from '@batch/csv/internal'
import type { Decoder, Transcoder } from '@batch/text/internal'
import type { Format } from '../records/format.js'
import type { KeyOf } from '../records/key.js'
import type { Span } from '../records/span.js'
import type { LineEndCheck } from './lines.js'
import type { Splitter } from './splitter.js'

export interface CsvLayout {
  delimiter?: string
  encoding?: string
  quote?: string | false
  backslashEscapes?: boolean
}

/** How the input is cut and shaped. */
export interface Reading {
  /** Where the input must be text. Without it, any bytes pass. */
  transcoder?: Transcoder | undefined
  splitter: Splitter
  lineEnds?: LineEndCheck
  format: Format
  keyOf: KeyOf | undefined
  /** For CSV whose values are read: must see records before the format does, to detect their encoding. */
  inspect?: ((spans: readonly Span[]) => Promise<void>) | undefined
  /** For CSV: what stands between fields, once the header has been read. */
  fieldDelimiter?(): string | undefined
  /** For CSV: the encoding of the records as they come out, where it is not left to a guess. */
  fieldEncoding?(): string | undefined
  /** For CSV: how many fields the input's first record has, once that has been read. */
  fieldCount?(): number
  /** For CSV: a decoder for that encoding, or for the guess. Call it once a record has been read. */
  newDecoder?(onDoubt: (doubt: string) => void): Decoder | GuessingDecoder
  /** For CSV: the reading for records whose layout is known already. */
  withLayout?(layout: CsvLayout): Promise<Reading>
}
