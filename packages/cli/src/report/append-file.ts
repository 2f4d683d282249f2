import { closeSync, fstatSync, fsyncSync, openSync, readSync } from 'node:fs'
import { ioError } from './exit.js'
import { writeAll } from './write-all.js'

/** A user's file that is only added to. It is opened at once, so that a bad path stops the run before it starts. */
export class AppendFile {
  readonly path: string
  readonly #fd: number

  constructor(path: string) {
    this.path = path
    this.#fd = this.#try(() => openSync(path, 'a'))
  }

  /** 0 for a pipe or a device. */
  get size(): number {
    const stats = fstatSync(this.#fd)
    return stats.isFile() ? stats.size : 0
  }

  /** Whether the file has these bytes at this position. */
  holds(bytes: Buffer, position: number): boolean {
    return this.#try(() => {
      const fd = openSync(this.path, 'r')
      const found = Buffer.alloc(bytes.length)
      const length = position < 0 ? 0 : readSync(fd, found, 0, found.length, position)
      closeSync(fd)
      return bytes.equals(found.subarray(0, length))
    })
  }

  /** What must be appended first, where the file's last line has no delimiter. */
  lacking(delimiter: Buffer): Buffer[] {
    const { size } = this
    return size && !this.holds(delimiter, size - delimiter.length) ? [delimiter] : []
  }

  append(pieces: Buffer[]): void {
    this.#try(() => writeAll(this.#fd, pieces, null))
  }

  sync(): void {
    if (this.size) this.#try(() => fsyncSync(this.#fd))
  }

  close(): void {
    closeSync(this.#fd)
  }

  #try<R>(action: () => R): R {
    try {
      return action()
    } catch (error) {
      throw ioError(`write ${this.path}`, error)
    }
  }
}
