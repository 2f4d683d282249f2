import type { Target } from './target.js'

export function insertInto({ sql, quote }: Target, columns: readonly string[], modifier = ''): string {
  return `INSERT INTO ${sql} (${columns.map(quote)}) ${modifier}VALUES `
}

/** The end of an INSERT in PostgreSQL and SQLite. `key` is what an update is matched by. */
export function onConflictClause(target: Target, columns: readonly string[], key: readonly string[]): string {
  const { onConflict, quote } = target
  if (onConflict === 'error') return ''
  const matched = onConflict === 'update' ? key : (target.conflictColumns ?? [])
  const changed = onConflict === 'update' ? columns.filter(name => !key.includes(name)).map(quote) : []
  const action = changed.length
    ? `UPDATE SET ${changed.map(name => `${name} = excluded.${name}`)}`
    : 'NOTHING'
  return ` ON CONFLICT ${matched.length ? `(${matched.map(quote)}) ` : ''}DO ${action}`
}

/** The rows of a VALUES list, as placeholders, and the values that go with those. */
export function toValues(
  rows: readonly unknown[][],
  placeholder: (number: number) => string,
): [string, unknown[]] {
  const values: unknown[] = []
  const cell = (value: unknown): string => (value === undefined ? 'DEFAULT' : placeholder(values.push(value)))
  return [rows.map(row => `(${row.map(cell)})`).join(), values]
}

/**
 * The columns that an upsert leaves out, and that may not be null. PostgreSQL and SQLite test that before they look
 * for a conflict, so the INSERT must offer the values that are stored.
 */
export function keptColumns(
  { onConflict }: Target,
  columns: readonly string[],
  { key, required }: { key: readonly string[]; required: readonly string[] },
): string[] {
  const isUpdate = onConflict === 'update' && key.every(name => columns.includes(name))
  return isUpdate ? required.filter(name => !columns.includes(name)) : []
}

/** A subquery for a column of the stored row. `bind` gives the placeholder for a column of the key. */
export function storedValue(
  { sql, quote }: Target,
  column: string,
  key: readonly string[],
  bind: (name: string) => string,
): string {
  const matches = key.map(name => `${quote(name)} = ${bind(name)}`)
  return `(SELECT ${quote(column)} FROM ${sql} WHERE ${matches.join(' AND ')})`
}
