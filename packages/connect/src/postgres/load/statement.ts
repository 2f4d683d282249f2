import type { Target } from '../../sql/target.js'

function columnFor(name: string, stored: readonly string[], target: Target): string {
  if (stored.includes(name)) return name
  const alike = stored.filter(column => column.toLowerCase() === name.toLowerCase())
  if (alike.length === 1) return alike[0] as string
  const problem = alike.length
    ? `could be any of these in ${target.sql}: ${alike.join(', ')}`
    : `is not a column of ${target.sql} (${stored.join(', ')})`
  throw new Error(`The file's column '${name}' ${problem}; the columns option gives other names`)
}

function columnList(names: readonly string[], stored: readonly string[], target: Target): string {
  const columns = names.map(name => columnFor(name, stored, target))
  const twice = columns.find((column, at) => columns.indexOf(column) !== at)
  if (twice === undefined) return `(${columns.map(target.quote)})`
  const duplicates = names.filter((_, at) => columns[at] === twice).join("' and '")
  throw new Error(`The file's columns '${duplicates}' both stand for ${twice} in ${target.sql}`)
}

/** The COPY for a file with these column names. Without names, its columns are the table's, in order. */
export function copyStatement(
  target: Target,
  stored: readonly string[],
  names: readonly string[] | undefined,
  delimiter: string,
): string {
  const columns = names ? columnList(names, stored, target) : ''
  const code = delimiter.charCodeAt(0).toString(16).padStart(2, '0')
  return `COPY ${target.sql} ${columns} FROM STDIN (FORMAT csv, ENCODING 'UTF8', DELIMITER E'\\x${code}')`
}
