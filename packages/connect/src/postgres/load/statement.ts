import { mapColumns } from '../../load/columns.js'
import type { Target } from '../../sql/target.js'

/** The COPY for a file with these column names. Without names, its columns are the table's, in order. */
export function copyStatement(
  target: Target,
  stored: readonly string[],
  names: readonly string[] | undefined,
  delimiter: string,
): string {
  const columns = names ? `(${mapColumns(names, stored, target).map(name => target.quote(name ?? ''))})` : ''
  const code = delimiter.charCodeAt(0).toString(16).padStart(2, '0')
  return `COPY ${target.sql} ${columns} FROM STDIN (FORMAT csv, ENCODING 'UTF8', DELIMITER E'\\x${code}')`
}
