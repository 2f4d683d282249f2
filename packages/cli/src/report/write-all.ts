import { writevSync } from 'node:fs'

/** Someone else may have made the descriptor non-blocking. Then a full pipe is waited for, as it would be otherwise. */
function writeSome(fd: number, pieces: Buffer[], position: number | undefined): number {
  try {
    return writevSync(fd, pieces, position)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1)
    return 0
  }
}

/** Writes all the pieces from `position`, or with null where the file stands. Returns how many bytes that was. */
export function writeAll(fd: number, pieces: Buffer[], position: number | null): number {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0)
  // A full disk first shows as a short write. It is the next write that says why.
  for (let done = 0; done < length; ) {
    const rest = done ? [Buffer.concat(pieces).subarray(done)] : pieces
    done += writeSome(fd, rest, position === null ? undefined : position + done)
  }
  return length
}
