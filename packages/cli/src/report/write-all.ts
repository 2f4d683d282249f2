import { writevSync } from 'node:fs'

/** Writes all the pieces from `position`, or with null where the file stands. Returns how many bytes that was. */
export function writeAll(fd: number, pieces: Buffer[], position: number | null): number {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0)
  // A full disk first shows as a short write. It is the next write that says why.
  for (let done = 0; done < length; ) {
    const rest = done ? [Buffer.concat(pieces).subarray(done)] : pieces
    done += writevSync(fd, rest, position === null ? undefined : position + done)
  }
  return length
}
