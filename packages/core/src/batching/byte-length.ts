const BEYOND_ASCII = /[^\0-~]/

/** An item's bytes: a string's UTF-8 length, the size of binary or of a Blob, else the UTF-8 length of its JSON. */
export function byteLength(item: unknown): number {
  if (ArrayBuffer.isView(item)) return item.byteLength
  // By its tag, since `instanceof` fails for one from another realm, as under jest.
  const tag = (item as { [Symbol.toStringTag]?: string } | undefined)?.[Symbol.toStringTag]
  if (tag === 'Blob' || tag === 'File') return (item as Blob).size
  if (tag?.endsWith('ArrayBuffer')) return (item as ArrayBuffer).byteLength
  if (typeof item === 'string') return utf8Length(item)
  try {
    return utf8Length(JSON.stringify(item) ?? '')
  } catch {
    // A bigint counts as its digits. A replacer is slow, and can give them only in quotes.
    let quotes = 0
    const json = JSON.stringify(item, (_, value) => {
      if (typeof value !== 'bigint') return value
      quotes += 2
      return `${value}`
    })
    return utf8Length(json) - quotes
  }
}

function utf8Length(text: string): number {
  return BEYOND_ASCII.test(text) ? new TextEncoder().encode(text).length : text.length
}
