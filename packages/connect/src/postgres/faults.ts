import { type Fault, isNetworkError, RowError } from '../errors.js'

/** Bad values, constraints, a view's check, a value too big for its index, and a trigger's RAISE, STRICT or ASSERT. */
const DATA = /^(22...|23...|44000|54000|P000[1-4])$/
/** Filed among the bad values, though no row is to blame. */
const SEQUENCE_RAN_OUT = '2200H'
/** What some types, such as tsvector, regclass and hstore, say of a bad value. A bad statement gets the same. */
const BAD_VALUE_OR_STATEMENT = /^(42...|0A000|3F000|XX000)$/
/** The server's source files that parse such values. Unlike the context, these are the same in every language. */
const PARSERS = /^(tsvector|tsquery|jsonpath|ltree|hstore)/
/** Lost connections, serialization failures, deadlocks, full servers, time limits, shutdowns and standbys. */
const PASSING = /^(08...|25006|25P03|40001|40P01|53300|55P03|57014|57P0[1235])$/
/** A server that is out of disk or memory. */
const BLOCKED = /^53[012]00$/
const READ_ONLY = '25006'
/** Too many connections, and what batches do to each other: serialization failures and deadlocks. */
const OVERLOAD = /^(53300|40001|40P01)$/
/** pg's own errors have no code. */
const LOST = /^Connection terminated|timeout/i
const CLOSED = /is not queryable$/

const IN_COPY = /^COPY .*?, line (\d+)(?:, column (.*?): )?/m
const IN_PARAMETER = /^unnamed portal parameter \$(\d+)/m

/** What the server was reading when it failed, as far as it says. Lines and parameters count from 1. */
export function contextOf(error: unknown): { line?: number; column?: string; parameter?: number } {
  const { where } = Object(error)
  const [, line, column] = IN_COPY.exec(where) ?? []
  const [, parameter] = IN_PARAMETER.exec(where) ?? []
  return { line: Number(line) || undefined, column, parameter: Number(parameter) || undefined }
}

function isAboutRow(error: unknown): boolean {
  const { code, routine, file } = Object(error)
  if (DATA.test(code)) return code !== SEQUENCE_RAN_OUT
  // A trigger may raise a code of its own choosing.
  if (routine === 'exec_stmt_raise') return !PASSING.test(code) && !BLOCKED.test(code)
  if (!BAD_VALUE_OR_STATEMENT.test(code)) return false
  const { column, parameter } = contextOf(error)
  // Row security has the code of a missing privilege, and only the routine tells them apart.
  return routine === 'ExecWithCheckOptions' || PARSERS.test(file) || !!(column ?? parameter)
}

export const isOverload = (error: unknown): boolean => OVERLOAD.test(Object(error).code)

export const isReadOnly = (error: unknown): boolean => Object(error).code === READ_ONLY

export const isDataFault = (error: unknown): boolean => error instanceof RowError || isAboutRow(error)

export const isClosed = (error: unknown): boolean => CLOSED.test(Object(error).message)

export function faultOf(error: unknown): Fault {
  const { code, message } = Object(error)
  if (isAboutRow(error)) return 'data'
  if (BLOCKED.test(code)) return 'blocked'
  const isLost = isNetworkError(error) || (!code && (LOST.test(message) || isClosed(error)))
  return isLost || PASSING.test(code) ? 'passing' : 'lasting'
}
