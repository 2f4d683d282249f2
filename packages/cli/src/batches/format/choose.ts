import type { CommandFlags } from '../../flags/table.js'
import { argumentFormat } from './arguments.js'
import type { Format } from './format.js'
import { jsonFormat } from './json.js'
import { plainFormat } from './plain.js'

export function chooseFormat(
  flags: Partial<CommandFlags>,
  argv: readonly string[],
  delimiter: string,
): Format {
  if (flags.args || flags.replace) return argumentFormat(argv, flags.replace, delimiter)
  if (flags.json || flags.jsonl) return jsonFormat(argv, delimiter, !!flags.jsonl)
  return plainFormat(argv, delimiter)
}
