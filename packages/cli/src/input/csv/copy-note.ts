import type { Table } from '@batch/csv/internal'
import { say } from '../../report/say.js'

export const mayRunCopy = (argv: readonly string[]): boolean => /\bpsql\b/.test(argv.join(' '))

/** PostgreSQL reads two kinds of record otherwise than we do, and then loses rows with no error. Tells of the first. */
export class CopyNote {
  #isSaid = false

  /** `isPlain` says that the record has quotes only around whole fields. */
  see({ tokens, layout }: Table, isPlain: boolean): void {
    if (this.#isSaid) return
    if (tokens.end - tokens.start === 2 && tokens.raw === '\\.')
      this.#say(tokens.line, 'is \\., where psql ends the data', 'drop the rows after it')
    else if (!isPlain && hasInnerQuote(tokens.raw, layout?.delimiter ?? ','))
      this.#say(tokens.line, 'has a quote inside an unquoted field', 'drop the quote, or merge rows')
  }

  #say(line: number, fault: string, effect: string): void {
    this.#isSaid = true
    say(`line ${line} ${fault}, so COPY may ${effect}; quote such fields, or use loadCsv of @batch/connect`)
  }
}

function hasInnerQuote(record: string, delimiter: string): boolean {
  const beforeOpening = record
    .split('"')
    .slice(0, -1)
    .filter((_, at) => at % 2 === 0)
  return beforeOpening.some(text => text.slice(text.lastIndexOf(delimiter) + 1).trim())
}
