import type { Readable } from 'node:stream'

/** Calls `then` once the stream's buffer has been read. An error that came sooner would drop that buffer. */
export function whenRead(stream: Readable, then: () => void): void {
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
