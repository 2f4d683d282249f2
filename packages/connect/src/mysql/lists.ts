/** Placeholders, and the strings, names and comments in which a question mark is none. */
const TOKENS = /'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`|\/\*(?!!).*?\*\/|(?:#|--\s)[^\n]*|\?/gs
const WITHIN_IN = /\bIN\s*\((?!\s*SELECT\b)([^()]*,)?\s*$/i

/** A prepared statement would take an array for JSON text. Within `IN (…)`, each item gets its own placeholder. */
export function expandLists(sql: string, given: readonly unknown[]): { sql: string; values: unknown[] } {
  const values: unknown[] = []
  const waiting = [...given]

  function placeholder(item: unknown): string {
    if (Array.isArray(item)) return `(${item.map(placeholder)})`
    values.push(item)
    // The driver sends a bigint as text, which the server may compare as a double.
    return typeof item === 'bigint' ? 'CAST(? AS DECIMAL(65))' : '?'
  }

  const expanded = sql.replace(TOKENS, (token, at: number) => {
    if (token !== '?' || !waiting.length) return token
    const value = waiting.shift()
    if (Array.isArray(value) && WITHIN_IN.test(sql.slice(0, at)))
      return value.length ? `${value.map(placeholder)}` : 'SELECT NULL FROM DUAL WHERE FALSE'
    values.push(value)
    return token
  })
  return { sql: expanded, values: [...values, ...waiting] }
}
