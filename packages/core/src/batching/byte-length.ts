const BEYOND_ASCII = /[^\0-~]/

/** An item's bytes: a string's UTF-8 length, the `byteLength` of binary, else the UTF-8 length of its JSON. */
export function byteLength(item: unknown): number {
  if (ArrayBuffer.isView(item) || item instanceof ArrayBuffer) return item.byteLength
  const text = typeof item === 'bigint' || typeof item === 'string' ? `${item}` : (JSON.stringify(item) ?? '')
  return BEYOND_ASCII.test(text) ? new TextEncoder().encode(text).length : text.length
}
