import { decode, encode, isJson, messageOf } from '@batch/core/internal'

export function toPayload(item: unknown): string {
  try {
    return JSON.stringify(isJson(item) ? item : encode(item))
  } catch (cause) {
    throw new TypeError(`The item cannot be stored: ${messageOf(cause)}`, { cause })
  }
}

export function fromPayload(payload: Buffer): unknown {
  const text = payload.toString()
  // Whatever JSON has no form for is an object with the key `$`.
  return text.includes('"$"') ? decode(JSON.parse(text)) : JSON.parse(text)
}
