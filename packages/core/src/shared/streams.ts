/** A copy of bytes that their giver may use again; a Buffer stays a Buffer. Anything else is returned as it is. */
export function ownBytes<T>(item: T): T {
  const isBytes = ArrayBuffer.isView(item) && (item as { BYTES_PER_ELEMENT?: number }).BYTES_PER_ELEMENT
  // A Buffer's own `slice` makes no copy.
  return isBytes ? (Uint8Array.prototype.slice.call(item) as T) : item
}

/** The same for a stream's chunk, which with `flatten` is an array of items. */
export function ownChunk(chunk: unknown, flatten: boolean): unknown {
  return flatten && Array.isArray(chunk) ? chunk.map(ownBytes) : ownBytes(chunk)
}

/** A generator holds `return` and `throw` back for as long as it waits. This has them call `wake` first. */
export const interruptible = <G extends AsyncGenerator>(generator: G, wake: () => void): G => {
  for (const name of ['return', 'throw'] as const) {
    const leave = generator[name]
    generator[name] = value => {
      wake()
      return leave.call(generator, value)
    }
  }
  return generator
}
