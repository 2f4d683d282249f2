import type { ValueRule } from '../sql/value-rules.js'
import type { CsvShape } from './loader.js'

/** Those that no rule's plain text holds. */
const SAFE_DELIMITERS = [',', ';', '|', '\t']

/** The source of a regular expression for the start of a line whose fields all need no change. */
function ordinaryLine(fields: (ValueRule | undefined)[], delimiter: string, nullOnEmpty: boolean): string {
  if (!SAFE_DELIMITERS.includes(delimiter)) return '(?!)'
  const sources = fields.map(rule =>
    rule
      ? `(?:${rule.plain}|"${rule.plain}"${nullOnEmpty ? '|' : ''})`
      : `(?:[^"${delimiter}\\n]*|(?:"[^"]*")+)`,
  )
  return `${sources.join(`[${delimiter}]`)}(?=[${delimiter}\\n])`
}

/**
 * Gives a function that finds, by position, the records of a block's plain `csv` that the rules must see. A database
 * may read the others as they are. It is undefined if no field has a rule.
 */
export function unusualRows(
  rules: ReadonlyMap<string, ValueRule>,
  { columns, delimiter }: CsvShape,
  nullOnEmpty = true,
): ((csv: Buffer) => number[]) | undefined {
  const fields = columns.map(column => (column === undefined ? undefined : rules.get(column)))
  const count = fields.findLastIndex(Boolean) + 1
  if (!count) return undefined
  const ordinary = new RegExp(ordinaryLine(fields.slice(0, count), delimiter, nullOnEmpty), 'y')
  return csv => {
    // Plain text is ASCII, so the rest need not be decoded.
    const text = csv.toString('latin1')
    const unusual: number[] = []
    for (let start = 0, at = 0; start < text.length; at++) {
      ordinary.lastIndex = start
      if (ordinary.test(text)) start = ordinary.lastIndex
      else unusual.push(at)
      start = text.indexOf('\n', start) + 1 || text.length
    }
    return unusual
  }
}
