import type { Dialect } from './options.js'

/** These two bound the stack that a match may take. Anything bigger is left to the tokenizer. */
const MOST_FIELDS = 1000
const MOST_INNER_QUOTES = 200

const literal = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`

/**
 * Matches a line that is beyond doubt a row of this width: it is not blank, and has quotes only around whole fields.
 * Undefined for a dialect in which that takes more to tell.
 */
export function plainRowPattern(delimiter: string, width: number, dialect: Dialect): RegExp | undefined {
  const { quote, comment, backslashEscapes } = dialect
  if (!quote || comment || backslashEscapes || width > MOST_FIELDS) return undefined
  const [d, q] = [literal(delimiter), literal(quote)]
  const inner = `[^${q}\\r\\n]*`
  const field = `(?:${q}${inner}(?:${q}${q}${inner}){0,${MOST_INNER_QUOTES}}${q}|[^${d}${q}\\r\\n]*)`
  const blank = `[${d} \\t\\x1a]*[\\r\\n]`
  return new RegExp(`(?!${blank})${field}(?:${d}${field}){${width - 1}}\\r?\\n`, 'y')
}
