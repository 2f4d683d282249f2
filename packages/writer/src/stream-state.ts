import type { Writable } from 'node:stream'

/** Whether a chunk may go past Node's bookkeeping without overtaking an earlier one. */
export function isIdle(stream: Writable): boolean {
  return stream.writable && !stream.writableLength && !stream.writableCorked
}

/** The chunks that the stream has accepted and not yet begun to write. */
export function bufferedChunks(stream: Writable): unknown[] {
  // While Node works through its buffer, it leaves a null for each write that it has begun.
  const { writableBuffer } = stream as unknown as { writableBuffer: ({ chunk: unknown } | null)[] }
  return writableBuffer.flatMap(write => (write ? [write.chunk] : []))
}

/** Undoes every `cork`, as `end` does. */
export function uncork(stream: Writable): void {
  for (let corks = stream.writableCorked; corks > 0; corks--) stream.uncork()
}
