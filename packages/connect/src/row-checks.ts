import { messageOf } from '@batch/core/internal'
import { faithfulJson, faithfulText } from '@batch/csv/internal'
import { RowError, ValueError } from './errors.js'

/** In text, nothing tells `1n` from `1`. A longer integer can only have been a bigint. */
function checkBigint(value: bigint): void {
  if (Number.isSafeInteger(Number(value)))
    throw new TypeError(`${value}n needs a JSON column, or to be a number`)
}

/** An object as JSON. Unless its column is of a JSON type, one that stands for a string, as an ObjectId does, is bare. */
export function toJson(value: unknown, column: string, isJsonColumn = false): string {
  try {
    return isJsonColumn ? faithfulJson(value) : faithfulText(value, { checkBigint })
  } catch (cause) {
    throw new ValueError(column, `has no JSON form: ${messageOf(cause)}`, { cause })
  }
}

export function checkedDate(date: Date, column: string): Date {
  if (Number.isNaN(date.getTime())) throw new ValueError(column, 'is an invalid date')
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
