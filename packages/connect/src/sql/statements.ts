import type { Target } from './target.js'

export function insertInto({ sql, quote }: Target, columns: readonly string[]): string {
  return `INSERT INTO ${sql} (${columns.map(quote)}) VALUES `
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
