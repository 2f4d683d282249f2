import { types } from 'node:util'
import { messageOf } from '@batch/core/internal'
import { faithfulJson } from '@batch/csv/internal'
import { HALF_A_PAIR, isWellFormed, RowError } from '../errors.js'

/** The bytes of a value, if it is binary. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (types.isUint8Array(value)) return value
  return types.isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined
}

/** Text and bytes as they are, and anything else as JSON. */
export function toData(item: unknown): string | Uint8Array {
  if (typeof item === 'string') {
    if (!isWellFormed(item)) throw new RowError(`The item ${HALF_A_PAIR}`)
    return item
  }
  try {
    return bytesOf(item) ?? faithfulJson(item)
  } catch (cause) {
    throw new RowError(`The item has no JSON form: ${messageOf(cause)}`, { cause })
  }
}

/** An id may be given as a number. Anything else that is not text is left for the caller to refuse. */
export function idText(id: unknown): unknown {
  return typeof id === 'bigint' || Number.isFinite(id) ? String(id) : id
}
