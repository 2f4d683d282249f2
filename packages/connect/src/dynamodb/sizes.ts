import type { AttributeValue } from '@aws-sdk/client-dynamodb'
import { toDecimal } from './numbers.js'
import type { Attributes } from './values.js'

/** What a list or a map costs besides its elements, each of which costs a byte more than its value. */
const CONTAINER = 3

function sum<T>(values: readonly T[], bytesOf: (value: T) => number): number {
  return values.reduce((bytes, value) => bytes + bytesOf(value), 0)
}

/** AWS gives this rule as approximate. An item that the service finds larger still fails alone, with its reason. */
const numberBytes = (text: string): number => Math.ceil(toDecimal(text).digits.length / 2) + 1

function valueBytes({ S, N, B, SS, NS, BS, L, M }: AttributeValue): number {
  if (S !== undefined) return Buffer.byteLength(S)
  if (N !== undefined) return numberBytes(N)
  if (B) return B.length
  if (SS) return sum(SS, text => Buffer.byteLength(text))
  if (NS) return sum(NS, numberBytes)
  if (BS) return sum(BS, bytes => bytes.length)
  if (L) return CONTAINER + L.length + sum(L, valueBytes)
  if (M) return CONTAINER + Object.keys(M).length + storedBytes(M)
  return 1
}

/** The size that an item's limit is about. */
export function storedBytes(attributes: Attributes): number {
  return sum(Object.entries(attributes), ([name, value]) => Buffer.byteLength(name) + valueBytes(value))
}

/** The size that a request's limit is about: that of its JSON, with a comma after each value and bytes in base64. */
export function sentBytes(value: unknown): number {
  if (typeof value !== 'object' || !value) return Buffer.byteLength(JSON.stringify(value)) + 1
  if (ArrayBuffer.isView(value)) return 4 * Math.ceil(value.byteLength / 3) + '"",'.length
  return sum(Array.isArray(value) ? value : Object.entries(value).flat(), sentBytes) + '{},'.length
}
