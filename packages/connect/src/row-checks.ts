import { RowError } from './errors.js'

export function toJson(value: unknown, column: string): string {
  try {
    const text: string | undefined = JSON.stringify(value)
    if (text === undefined) throw new TypeError(`it is a ${typeof value}`)
    return text
  } catch (cause) {
    throw new RowError(`The value of '${column}' has no JSON form: ${(cause as Error).message}`, { cause })
  }
}

export function checkedDate(date: Date, column: string): Date {
  if (Number.isNaN(date.getTime())) throw new RowError(`The value of '${column}' is an invalid date`)
  return date
}

/** Checks that an item is a row. `columns` are those that the user has named, which an array must match. */
export function checkRow(item: unknown, columns: readonly string[] | undefined): asserts item is object {
  if (typeof item !== 'object' || !item) throw new RowError(`A row must be an object, got ${String(item)}`)
  if (!Array.isArray(item)) return
  if (!columns) throw new RowError('A row may be an array only with the columns option')
  if (item.length !== columns.length)
    throw new RowError(`A row has ${item.length} values for ${columns.length} columns`)
}
