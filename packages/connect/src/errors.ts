import { inspect } from 'node:util'

/** A row that cannot be written as it is. Like a database's own data errors, it is bisected and not retried. */
export class RowError extends TypeError {
  override readonly name = 'RowError'
}

/** A value that its column cannot keep. `problem` ends the sentence, as in `'is an invalid date'`. */
export class ValueError extends RowError {
  readonly column: string

  constructor(column: string, problem: string, options?: ErrorOptions) {
    super(`The value of '${column}' ${problem}`, options)
    this.column = column
  }
}

const LONE_SURROGATE = /\p{Surrogate}/u

/** Whether UTF-8 can keep the text. If not, `HALF_A_PAIR` is the problem to report. */
export const isWellFormed = (text: string): boolean => !LONE_SURROGATE.test(text)
export const HALF_A_PAIR = 'holds half of a surrogate pair, which UTF-8 cannot keep'

/**
 * Whose fault an error is.
 * - `data`: some row's.
 * - `passing`: an outage that may be over at the next try, such as a lost connection or a deadlock.
 * - `blocked`: an outage that someone must mend, such as a full or read-only database. Only `waitOut` tries again.
 * - `unclear`: a row's or the sink's, as with a 500. Only `waitOut` finds out which.
 * - `lasting`: one that waiting would not help, such as a missing table.
 */
export type Fault = 'data' | 'passing' | 'blocked' | 'unclear' | 'lasting'

export const isOutage = (fault: Fault): boolean => fault === 'passing' || fault === 'blocked'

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
