import { type Fault, isNetworkError, RowError } from '../errors.js'

/** Bad values, constraints, and a trigger's SIGNAL. */
const DATA_STATES = /^(22...|23...|45...)$/
/**
 * Data errors under a general state: truncated, bad characters, no default, a wrong value, a view's CHECK OPTION,
 * a wrong value for a function, no partition, a failed CHECK, text that the column's character set lacks (twice),
 * a wrong SRID, a date that is out of range, and a SIGNAL with a state of the trigger's own (twice).
 */
const DATA = [1265, 1300, 1364, 1366, 1369, 1411, 1526, 3819, 3854, 3988, 3643, 1525, 1643, 1644]
/** AUTO_INCREMENT has run out. MariaDB gives it the state of a bad value, but every later row would fail too. */
const NO_IDS_LEFT = 167
/** Shutdown, lock timeout, interrupted, killed, closed for being idle, and a statement's time limit (twice). */
const PASSING = [1053, 1205, 1317, 1927, 4031, 1969, 3024]
const READ_ONLY = [1290, 1792, 1836]
/** The server's own words for a connection that was aborted or broke. */
const BROKEN = [1152, 1158, 1159, 1160, 1161, 1184]
const CLOSED = /in closed state$/
/** A full disk or table, and a cluster's node that is not ready. */
const BLOCKED = [1021, 1114, 1047]
/** Too many connections (twice), and a deadlock. */
const OVERLOAD = [1040, 1203, 1213]
const POOL_IS_FULL = /^No connections available|^Queue limit reached/
/** An account's limit. Those on what it does in an hour have this number too, and fewer connections would not help. */
const ACCOUNT_LIMIT = 1226

export function isOverload(error: unknown): boolean {
  const { errno, message } = Object(error)
  if (errno === ACCOUNT_LIMIT) return /'max_user_connections'/.test(message)
  return OVERLOAD.includes(errno) || POOL_IS_FULL.test(message)
}

export const isClosed = (error: unknown): boolean => CLOSED.test(Object(error).message)

/** After a failover, only a new connection reaches the server that now takes writes. */
export const needsNewConnection = (error: unknown): boolean =>
  [...READ_ONLY, ...BLOCKED].includes(Object(error).errno)

export const isDataFault = (error: unknown): boolean => faultOf(error) === 'data'

export function faultOf(error: unknown): Fault {
  if (error instanceof RowError) return 'data'
  const { errno, sqlState, code } = Object(error)
  if (errno === NO_IDS_LEFT) return 'lasting'
  if (DATA_STATES.test(sqlState) || DATA.includes(errno)) return 'data'
  if (BLOCKED.includes(errno)) return 'blocked'
  const lost = code === 'PROTOCOL_CONNECTION_LOST' || isNetworkError(error) || isClosed(error)
  return lost || isOverload(error) || [PASSING, BROKEN, READ_ONLY].some(list => list.includes(errno))
    ? 'passing'
    : 'lasting'
}
