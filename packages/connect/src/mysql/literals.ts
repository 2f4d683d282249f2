import type { Connection } from 'mysql2'

/** Printable ASCII without a quote or a backslash, which every `sql_mode` and character set reads alike. */
const PLAIN = /^[ -&(-[\]-~]*$/

/**
 * Gives the function that writes a parameter as SQL. Nothing is escaped: what an escape means depends on the session,
 * so all text that is not plain goes in hexadecimal.
 */
export function literalsFor(connection: Connection): (parameter: unknown) => string {
  // The user's own formatter sees each query, and could take `:name` within a string for a placeholder.
  const mayQuote = !connection.config.queryFormat
  return value => {
    if (typeof value === 'string')
      return mayQuote && PLAIN.test(value)
        ? `'${value}'`
        : `_utf8mb4 x'${Buffer.from(value).toString('hex')}'`
    if (value === null) return 'NULL'
    if (value === undefined) return 'DEFAULT'
    // With an exponent it is read as the double that it is, and not as the decimal that it prints as.
    if (typeof value === 'number') return Number.isSafeInteger(value) ? `${value}` : value.toExponential()
    if (typeof value === 'boolean') return value ? '1' : '0'
    if (value instanceof Date)
      return `TIMESTAMP${connection.escape(value).replace(/\.\d+/, part => (Number(part) ? `${part}000` : ''))}`
    return `_binary x'${(value as Buffer).toString('hex')}'`
  }
}
