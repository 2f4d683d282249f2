import { Transcoder } from '@batch/text/internal'
import { csvReading } from './csv/reading.js'
import type { CommandFlags, InputFlags } from './flags.js'
import { chooseFormat } from './format/choose.js'
import { chooseKey } from './input/key.js'
import { LineSplitter } from './input/splitter.js'
import type { Reading } from './reading.js'

export async function chooseReading(
  flags: InputFlags & Partial<CommandFlags>,
  argv: readonly string[],
): Promise<Reading> {
  if (flags.csv) return csvReading(flags, argv)
  // Under another delimiter, zero bytes may be what parts the lines.
  const unmarked = flags.delimiter === '\n' ? 'detect' : 'utf-8'
  return {
    transcoder: flags.json || flags.jsonl || flags.keyField ? new Transcoder({ unmarked }) : undefined,
    splitter: new LineSplitter(flags.delimiter, flags.maxLine),
    format: chooseFormat(flags, argv, flags.delimiter),
    keyOf: chooseKey(flags),
  }
}
