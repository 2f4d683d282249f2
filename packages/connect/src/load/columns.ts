import type { Target } from '../sql/target.js'

/** Each is tried in turn, until some column fits. */
const SPELLINGS: ((name: string) => string)[] = [
  name => name,
  name => name.toLowerCase(),
  name =>
    name
      .normalize('NFC')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}]/gu, '') || name,
]

/** The column that a name in a file stands for: exactly, or else but for case, spaces and punctuation. */
export function columnFor(name: string, stored: readonly string[], target: Target): string {
  for (const spell of SPELLINGS) {
    const alike = stored.filter(column => spell(column) === spell(target.storedName?.(name) ?? name))
    if (alike.length === 1) return alike[0] as string
    if (alike.length) throw refusal(name, `could be any of these in ${target.sql}: ${alike.join(', ')}`)
  }
  throw refusal(name, `is not a column of ${target.sql} (${stored.join(', ')})`)
}

function refusal(name: string, problem: string): Error {
  return new Error(`The file's column '${name}' ${problem}; the columns option gives other names`)
}

/** The column for each of a file's names. An empty name has none. */
export function mapColumns(
  names: readonly string[],
  stored: readonly string[],
  target: Target,
): (string | undefined)[] {
  const columns = names.map(name => (name ? columnFor(name, stored, target) : undefined))
  const twice = columns.find((column, at) => column && columns.indexOf(column) !== at)
  if (twice === undefined) return columns
  const duplicates = names.filter((_, at) => columns[at] === twice).join("' and '")
  throw new Error(`The file's columns '${duplicates}' both stand for ${twice} in ${target.sql}`)
}
