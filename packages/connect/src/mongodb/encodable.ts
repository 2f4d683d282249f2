import { types } from 'node:util'
import { HALF_A_PAIR, isWellFormed } from '../errors.js'

/** The server stores 180 levels. Past 200 it refuses the whole command, without saying for which write. */
const MOST_LEVELS = 190

/** It has the name that the driver gives to the other documents that it cannot encode. */
export class EncodingError extends Error {
  override readonly name = 'BSONError'
}

/** Throws for what the driver would drop or change without a word, or would find only after sending earlier writes. */
export function checkEncodable(document: unknown, keepsFunctions: boolean): void {
  const path: unknown[] = []

  function refuse(problem: string): never {
    throw new EncodingError(`${path.length ? `The value of '${path.join('.')}'` : 'A document'} ${problem}`)
  }

  function checkField(key: unknown, value: unknown): void {
    if (typeof key !== 'string') refuse('is a Map with a key that is not a string')
    if (key.includes('\0') || !isWellFormed(key))
      refuse(`has the key ${JSON.stringify(key)}, which BSON cannot keep`)
    if (path.push(key) > MOST_LEVELS)
      throw new EncodingError('A document is nested more deeply than MongoDB allows, or holds itself')
    check(value)
    path.pop()
  }

  function check(given: unknown): void {
    const encoder = given as { toBSON?: unknown } | undefined
    const value: unknown = typeof encoder?.toBSON === 'function' ? encoder.toBSON() : given
    if (types.isMap(value)) {
      for (const [key, each] of value) checkField(key, each)
    } else if (hasFields(value)) {
      for (const key of Object.keys(value)) checkField(key, value[key])
    } else {
      const problem = problemOf(value, keepsFunctions)
      if (problem) refuse(problem)
    }
  }
  check(document)
}

const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1)

function hasFields(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || !value || '_bsontype' in value) return false
  return Array.isArray(value) || kindOf(value) === 'Object'
}

function problemOf(value: unknown, keepsFunctions: boolean): string | false {
  switch (typeof value) {
    case 'string':
      return !isWellFormed(value) && HALF_A_PAIR
    case 'bigint':
      return BigInt.asIntN(64, value) !== value && 'does not fit in 64 bits; use a Decimal128 or a string'
    case 'symbol':
      return 'is a symbol, which BSON cannot keep'
    case 'function':
      return !keepsFunctions && 'is a function, which the driver would leave out'
    case 'object':
      return value !== null && problemOfObject(value)
    default:
      return false
  }
}

function problemOfObject(value: object): string | false {
  if ('_bsontype' in value || types.isUint8Array(value)) return false
  if (types.isDate(value)) return Number.isNaN(value.getTime()) && 'is an invalid date'
  if (types.isRegExp(value))
    return /[gsy]/.test(value.flags) && 'has a flag that the driver would drop or change; use a BSONRegExp'
  return `is of the type ${kindOf(value)}, which BSON cannot keep`
}
