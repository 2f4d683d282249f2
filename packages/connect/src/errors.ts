/** A row that cannot be written as it is. Like a database's own data errors, it is bisected and not retried. */
export class RowError extends TypeError {
  override readonly name = 'RowError'
}

/** Whose fault an error is: some row's, a passing one, or one that will not go away, such as a missing table. */
export type Fault = 'data' | 'passing' | 'lasting'

const NETWORK =
  /^(ECONN(RESET|REFUSED|ABORTED)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|ENOENT)$/

export function isNetworkError(error: unknown): boolean {
  return NETWORK.test(Object(error).code)
}

export function unknownColumn(key: string, place: string, columns: Iterable<string>): RowError {
  return new RowError(
    `A row has the key '${key}', which is not a column of ${place} (${[...columns].join(', ')})`,
  )
}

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
