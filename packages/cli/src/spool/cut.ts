import type { InputFlags } from '../flags/table.js'
import type { Reading } from '../input/reading.js'
import { endingOf, type Span } from '../input/span.js'

/** How an input was cut into records. This is stored, and its texts have one character for each byte. */
export interface Cut {
  delimiter: string
  recordLines: number
  /** Its text, and the line end after that. */
  header?: [text: string, ending: string] | undefined
  csv?: { delimiter?: string; encoding?: string; backslashEscapes?: boolean } | undefined
}

export function cutOf(flags: InputFlags, reading: Reading, header: Span | undefined): Cut {
  const { delimiter, recordLines = 1, csv, backslashEscapes } = flags
  return {
    delimiter,
    recordLines,
    header: header && [header.buffer.toString('latin1', header.start, header.end), endingOf(header)],
    csv: csv
      ? { delimiter: reading.fieldDelimiter?.(), encoding: reading.fieldEncoding?.(), backslashEscapes }
      : undefined,
  }
}

export function headerOf({ header }: Cut, run: string | undefined): Span | undefined {
  if (!header) return undefined
  const buffer = Buffer.from(header.join(''), 'latin1')
  return { buffer, start: 0, end: header[0].length, next: buffer.length, number: 1, last: 1, count: 1, run }
}

/** The flags that say what a record is, as one would type them. Runs that agree on these can share a spool. */
export function cuttingFlags({ delimiter, recordLines = 1, header, csv }: Cut | InputFlags): string {
  if (csv) return '--csv'
  const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`
  const words = [
    delimiter === '\0' ? '-0' : delimiter !== '\n' && `-d '${delimiter.replace(/[^ -~]|['\\]/g, hex)}'`,
    recordLines > 1 && `--record-lines ${recordLines}`,
    header && '--header',
  ]
  return words.filter(Boolean).join(' ') || 'none of -0, -d, --record-lines, --header and --csv'
}
