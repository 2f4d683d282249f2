import { type Fault, isNetworkError } from '../errors.js'

/** Bad values, constraints, and a trigger's SIGNAL. */
const DATA_STATES = /^(22...|23...|45000)$/
/** Data errors under a general state: truncated, no default, wrong value, and a failed CHECK. */
const DATA = [1265, 1364, 1366, 3819]
/** Too many connections, shutdown, lock timeout, deadlock, killed, and closed for being idle. */
const PASSING = [1040, 1053, 1205, 1213, 1927, 4031]

export function faultOf(error: unknown): Fault {
  const { errno, sqlState, code, message } = Object(error)
  if (DATA_STATES.test(sqlState) || DATA.includes(errno)) return 'data'
  const lost =
    code === 'PROTOCOL_CONNECTION_LOST' || isNetworkError(error) || /in closed state$/.test(message)
  return lost || PASSING.includes(errno) ? 'passing' : 'lasting'
}
