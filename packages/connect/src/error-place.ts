import { inspect } from 'node:util'
import { ValueError } from './errors.js'

const MOST_SHOWN = 3

interface Place {
  columns: readonly string[]
  row: readonly unknown[]
  key: readonly string[]
  column?: string
}

/**
 * Adds to an error the row that it is about, and the column if that is known. The row is named by its
 * key, or else by its first values: a position would mean little once its batch has been halved.
 */
export function addPlace(error: unknown, { columns, row, key, column }: Place): unknown {
  // Such an error is already about all that the row holds.
  if (error instanceof ValueError && columns.length === 1) return error
  const values = new Map(columns.map((name, at) => [name, row[at]]))
  const hasKey = key.length && key.every(name => values.get(name) !== undefined)
  const shown = (hasKey ? key : columns.slice(0, MOST_SHOWN)).map(
    name =>
      `${name} = ${inspect(values.get(name), { depth: -1, maxStringLength: 40, breakLength: Infinity })}`,
  )
  const where = `${column ? `column '${column}' of ` : ''}the row with ${shown.join(', ')}`
  Object(error).message += ` (in ${where})`
  return error
}

/** Converts each value of a row. An error names the row. */
export function convertRow<T>(place: Place, convert: (value: unknown, at: number) => T): T[] {
  try {
    return place.row.map(convert)
  } catch (error) {
    throw addPlace(error, place)
  }
}
