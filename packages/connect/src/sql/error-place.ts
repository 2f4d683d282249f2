import { inspect } from 'node:util'

const MOST_SHOWN = 3

/**
 * Adds to a database's error the row that it is about, and the column if that is known. The row is named by its
 * key, or else by its first values: a position would mean little once its batch has been halved.
 */
export function addPlace(
  error: unknown,
  place: { columns: readonly string[]; row: readonly unknown[]; key: readonly string[]; column?: string },
): unknown {
  const { columns, row, key, column } = place
  const values = new Map(columns.map((name, at) => [name, row[at]]))
  const hasKey = key.length && key.every(name => values.get(name) !== undefined)
  const shown = (hasKey ? key : columns.slice(0, MOST_SHOWN)).map(
    name =>
      `${name} = ${inspect(values.get(name), { depth: 0, maxStringLength: 40, breakLength: Infinity })}`,
  )
  const where = `${column ? `column '${column}' of ` : ''}the row with ${shown.join(', ')}`
  Object(error).message += ` (in ${where})`
  return error
}
