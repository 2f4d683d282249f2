import { Transcoder } from '@batch/text/internal'
import type { CommandFlags, InputFlags } from '../flags/table.js'
import { argumentFormat } from '../records/arguments.js'
import { type Format, plainFormat } from '../records/format.js'
import { jsonFormat } from '../records/json.js'
import { chooseKey } from '../records/key.js'
import { csvReading } from './csv/reading.js'
import { LineEndCheck, newLineSplitter } from './lines.js'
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
    splitter: newLineSplitter(flags),
    lineEnds: new LineEndCheck(flags.delimiter, !!flags.header),
    format: chooseFormat(flags, argv),
    keyOf: chooseKey(flags),
  }
}

function chooseFormat(flags: InputFlags & Partial<CommandFlags>, argv: readonly string[]): Format {
  const { delimiter } = flags
  if (flags.args || flags.replace) return argumentFormat(argv, flags.replace, delimiter)
  if (flags.json || flags.jsonl)
    return jsonFormat(argv, delimiter, !!flags.jsonl, { field: flags.send?.split('.'), around: flags.around })
  return plainFormat(argv, delimiter)
}
