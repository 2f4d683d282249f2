import { Transcoder } from '@batch/text/internal'
import { chooseFormat } from '../batches/format/choose.js'
import type { CommandFlags, InputFlags } from '../flags/table.js'
import { csvReading } from './csv/reading.js'
import { chooseKey } from './key.js'
import { LineSplitter } from './line-splitter.js'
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
    splitter: new LineSplitter(flags),
    format: chooseFormat(flags, argv, flags.delimiter),
    keyOf: chooseKey(flags),
  }
}
