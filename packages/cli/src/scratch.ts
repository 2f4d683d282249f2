import { closeSync, mkdtempSync, openSync, rmSync, unlinkSync, writeFileSync, writevSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Fatal, ioError } from './exit.js'

export function scratchError(error: unknown): Fatal {
  return ioError(`write a temporary file in ${tmpdir()}`, error)
}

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

/** A private folder for temporary files, made on first use. */
export class Scratch {
  #folder: string | undefined
  #names = 0

  /** A path that nothing has yet. */
  path(): string {
    this.#folder ??= mkdtempSync(join(tmpdir(), 'batch-'))
    return join(this.#folder, String(this.#names++))
  }

  /** A file with this content and no name, so that it is gone once closed. It is open at its start. */
  openUnnamed(pieces: Buffer[]): number {
    let fd: number | undefined
    try {
      const path = this.path()
      fd = openSync(path, 'wx+', 0o600)
      unlinkSync(path)
      writeAll(fd, pieces, 0)
      return fd
    } catch (error) {
      if (fd !== undefined) closeSync(fd)
      throw scratchError(error)
    }
  }

  /** A file with this content. Returns its path. */
  write(pieces: Buffer[]): string {
    try {
      const path = this.path()
      writeFileSync(path, Buffer.concat(pieces), { flag: 'wx', mode: 0o600 })
      return path
    } catch (error) {
      throw scratchError(error)
    }
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true })
    this.#folder = undefined
  }
}
