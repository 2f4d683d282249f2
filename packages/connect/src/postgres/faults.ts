import { type Fault, isNetworkError } from '../errors.js'

/** Bad values, constraints, a view's check, a value too big for its index, and a trigger's RAISE. */
const DATA = /^(22...|23...|44000|54000|P0001)$/
/** Lost connections, serialization failures, deadlocks, full servers, lock timeouts and shutdowns. */
const PASSING = /^(0800.|40001|40P01|53300|55P03|57P0[1235])$/
/** pg's own errors have no code. */
const LOST = /^Connection terminated|is not queryable$|timeout/i

export function faultOf(error: unknown): Fault {
  const { code, message } = Object(error)
  if (DATA.test(code)) return 'data'
  return PASSING.test(code) || isNetworkError(error) || (!code && LOST.test(message)) ? 'passing' : 'lasting'
}
