import { faithfulText } from './faithful-json.js'
import { originalOf } from './original.js'

export interface FieldStyle {
  delimiter: string
  escapeFormulas: boolean
  quoteAll: boolean
}

/** Any delimiter that a reader might guess is quoted, so that no guess can split a cell and expose a formula. */
const NEEDS_QUOTES = /^$|[",;\t|\r\n]|^[\s\cZ]|\s$|^sep=/i
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r])/
const NUMBER = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i

function toText(value: unknown): string {
  if (typeof value !== 'object') return String(value)
  if (value instanceof Date) return originalOf(value)?.text ?? value.toISOString()
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64')
  return faithfulText(value)
}

/** A value as a field. Null and undefined are nothing at all, and empty text is `""`. */
export function toField(value: unknown, { delimiter, escapeFormulas, quoteAll }: FieldStyle): string {
  if (value === null || value === undefined) return ''
  let text = toText(value)
  if (escapeFormulas && typeof value !== 'number' && FORMULA.test(text) && !NUMBER.test(text))
    text = `'${text}`
  return quoteAll || NEEDS_QUOTES.test(text) || text.includes(delimiter)
    ? `"${text.replaceAll('"', '""')}"`
    : text
}
