import { closeSync, mkdtempSync, openSync, rmSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { type Fatal, ioError } from '../../process/exit.js'
import { writeAll } from '../../process/files.js'

export function tempFileError(error: unknown): Fatal {
  return ioError(`write a temporary file in ${tmpdir()}`, error)
}

/** A private folder for temporary files, made on first use. */
export class TempFolder {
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
      throw tempFileError(error)
    }
  }

  /** A file with this content. Returns its path. */
  write(pieces: Buffer[]): string {
    try {
      const path = this.path()
      writeFileSync(path, Buffer.concat(pieces), { flag: 'wx', mode: 0o600 })
      return path
    } catch (error) {
      throw tempFileError(error)
    }
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true })
    this.#folder = undefined
  }
}
