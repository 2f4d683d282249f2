import { type Fault, RowError } from '../errors.js'

/** better-sqlite3 names its errors, and `node:sqlite` numbers them. */
const CODES: [Fault, RegExp, number[]][] = [
  ['data', /^SQLITE_(TOOBIG|CONSTRAINT|MISMATCH)/, [18, 19, 20]],
  ['passing', /^SQLITE_(BUSY|LOCKED)/, [5, 6]],
]

export function faultOf(error: unknown): Fault {
  const { code, errcode } = Object(error)
  return (
    CODES.find(([, names, numbers]) => names.test(code) || numbers.includes(errcode & 0xff))?.[0] ?? 'lasting'
  )
}

export const isRowsFault = (error: unknown): boolean => error instanceof RowError || faultOf(error) === 'data'
