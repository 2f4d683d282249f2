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
