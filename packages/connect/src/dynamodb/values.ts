import { types } from 'node:util'
import type { AttributeValue } from '@aws-sdk/client-dynamodb'
import { bytesOf } from '../aws/data.js'
import { HALF_A_PAIR, isWellFormed, RowError, ValueError } from '../errors.js'

// The SDK's own marshaller names no attribute in its errors, and passes over functions and array elements.

export type Attributes = Record<string, AttributeValue>

/** The options of a document client by which its user has agreed to a change. */
export interface MarshallOptions {
  removeUndefinedValues?: boolean | undefined
  convertClassInstanceToMap?: boolean | undefined
}

const MOST_LEVELS = 32

const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1)

function refuse(path: readonly unknown[], problem: string): never {
  throw path.length ? new ValueError(path.join('.'), problem) : new RowError(`The item ${problem}`)
}

function toNumber(value: number | bigint | string, path: readonly unknown[]): AttributeValue {
  if (Number.isInteger(value) && !Number.isSafeInteger(value))
    refuse(path, 'is too large for a number to hold exactly; use a bigint')
  const text = `${value}`
  const problem = problemOfNumber(text)
  return problem ? refuse(path, problem) : { N: text }
}

function toSet(members: AttributeValue[], path: readonly unknown[]): AttributeValue {
  if (!members.length) refuse(path, 'is an empty Set, which DynamoDB does not allow')
  if (members.every(member => member.S !== undefined)) return { SS: members.map(({ S }) => S) }
  if (members.every(member => member.N !== undefined)) return { NS: members.map(({ N }) => N) }
  if (members.every(member => member.B !== undefined)) return { BS: members.map(({ B }) => B) }
  return refuse(path, 'is a Set that is not all text, all numbers or all bytes')
}

function fieldsOf(value: unknown, marshalling: MarshallOptions): [unknown, unknown][] | undefined {
  if (types.isMap(value)) return [...value]
  if (kindOf(value) !== 'Object') return undefined
  const prototype = Object.getPrototypeOf(value)
  const isInstance = prototype && Object.getPrototypeOf(prototype)
  return isInstance && !marshalling.convertClassInstanceToMap ? undefined : Object.entries(value as object)
}

function toMap(
  fields: [unknown, unknown][],
  marshalling: MarshallOptions,
  path: readonly unknown[],
): Attributes {
  const map: Attributes = {}
  for (const [name, value] of fields) {
    if (typeof name !== 'string') refuse(path, 'is a Map with a key that is not a string')
    if (!name || name === '__proto__' || !isWellFormed(name))
      refuse(path, `has the key ${JSON.stringify(name)}, which cannot be an attribute's name`)
    if (value !== undefined || !marshalling.removeUndefinedValues)
      map[name] = toValue(value, marshalling, [...path, name])
  }
  return map
}

function fromObject(value: object, marshalling: MarshallOptions, path: readonly unknown[]): AttributeValue {
  const bytes = bytesOf(value)
  if (bytes) return { B: bytes }
  // The document client's `NumberValue`, which holds the digits of a long decimal.
  const digits = (value as { toAttributeValue?: unknown }).toAttributeValue
  if (typeof digits === 'function') return toNumber(String(digits.call(value).N), path)

  if (path.length > MOST_LEVELS)
    refuse(path.slice(0, 1), `is over ${MOST_LEVELS} levels deep, or holds itself`)
  const toElement = (element: unknown, at: number): AttributeValue =>
    toValue(element, marshalling, [...path, at])
  if (Array.isArray(value)) return { L: Array.from(value, toElement) }
  if (types.isSet(value)) return toSet(Array.from(value, toElement), path)
  const fields = fieldsOf(value, marshalling)
  if (fields) return { M: toMap(fields, marshalling, path) }
  return refuse(path, `is an instance of ${value.constructor?.name}, for which DynamoDB has no type`)
}

export function toValue(
  value: unknown,
  marshalling: MarshallOptions,
  path: readonly unknown[],
): AttributeValue {
  switch (typeof value) {
    case 'string':
      return isWellFormed(value) ? { S: value } : refuse(path, HALF_A_PAIR)
    case 'number':
    case 'bigint':
      return toNumber(value, path)
    case 'boolean':
      return { BOOL: value }
    case 'object':
      return value ? fromObject(value, marshalling, path) : { NULL: true }
    default:
      return refuse(
        path,
        `is ${value === undefined ? value : `a ${typeof value}`}, which DynamoDB cannot keep`,
      )
  }
}

/** Throws for a value that DynamoDB would refuse or change. */
export function toAttributes(item: unknown, marshalling: MarshallOptions): Attributes {
  return toMap(fieldsOf(item, marshalling) ?? refuse([], 'must be a plain object'), marshalling, [])
}

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i
const MOST_DIGITS = 38
const LEAST_EXPONENT = -130
const MOST_EXPONENT = 125

/** A number as DynamoDB keeps it, the same for `1`, `1.0` and `10e-1`. */
interface Decimal {
  sign: '-' | ''
  /** Without zeros at either end, and so empty for zero. */
  digits: string
  /** The power of ten of the first digit. */
  exponent: number
}

export function toDecimal(text: string): Decimal {
  const [, sign, whole = '', fraction = '', power = '0'] = DECIMAL.exec(text) ?? []
  const significant = (whole + fraction).replace(/^0+/, '')
  if (!significant) return { sign: '', digits: '', exponent: 0 }
  return {
    sign: sign === '-' ? '-' : '',
    digits: significant.replace(/0+$/, ''),
    exponent: Number(power) + significant.length - fraction.length - 1,
  }
}

/** Ends the sentence "The value …", if DynamoDB cannot keep the number. */
function problemOfNumber(text: string): string | false {
  if (!DECIMAL.test(text)) return `is ${text}, which DynamoDB cannot keep`
  const { digits, exponent } = toDecimal(text)
  if (digits.length > MOST_DIGITS) return `has more than the ${MOST_DIGITS} digits that DynamoDB keeps`
  return (exponent < LEAST_EXPONENT || exponent > MOST_EXPONENT) && 'is beyond the range of DynamoDB'
}
