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

/** For Node streams, which take a falsy error to mean that all is well. */
export function toError(thrown: unknown): Error {
  return (thrown || new Error(`A callback threw ${thrown}`, { cause: thrown })) as Error
}

/** What core needs of Node's streams, whose types it cannot import. */
interface NodeWritable {
  writable: boolean
  writableLength: number
  writableCorked: number
}

interface NodeReadable {
  readableLength: number
  read(size?: number): unknown
}

/** Whether a chunk may go past Node's bookkeeping without overtaking an earlier one. */
export function isIdle(stream: NodeWritable): boolean {
  return stream.writable && !stream.writableLength && !stream.writableCorked
}

/** The chunks that the stream has accepted and not yet begun to write. */
export function bufferedChunks(stream: NodeWritable): unknown[] {
  // While Node works through its buffer, it leaves a null for each write that it has begun.
  const { writableBuffer } = stream as unknown as { writableBuffer: ({ chunk: unknown } | null)[] }
  return writableBuffer.flatMap(write => (write ? [write.chunk] : []))
}

/** Calls `then` once the stream's buffer has been read. An error that came sooner would drop that buffer. */
export function whenRead(stream: NodeReadable, then: () => void): void {
  if (!stream.readableLength) {
    then()
    return
  }
  const { read } = stream
  stream.read = size => {
    const chunk = read.call(stream, size)
    stream.read = read
    whenRead(stream, then)
    return chunk
  }
}
