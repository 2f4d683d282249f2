import { csvReading } from './csv/reading.js'
import type { CommandFlags, InputFlags } from './flags.js'
import { chooseFormat } from './format/choose.js'
import type { Format } from './format/format.js'
import { chooseKey, type KeyOf } from './input/key.js'
import { LineSplitter, type Splitter } from './input/splitter.js'

/** How the input is cut and shaped. */
export interface Reading {
  splitter: Splitter
  format: Format
  keyOf: KeyOf | undefined
  /** For CSV: what stands between fields, once the header has been read. */
  fieldDelimiter?(): string | undefined
}

export async function chooseReading(
  flags: InputFlags & Partial<CommandFlags>,
  argv: readonly string[],
): Promise<Reading> {
  if (flags.csv) return csvReading(flags, argv)
  return {
    splitter: new LineSplitter(flags.delimiter, flags.maxLine),
    format: chooseFormat(flags, argv, flags.delimiter),
    keyOf: chooseKey(flags),
  }
}
