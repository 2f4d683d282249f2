import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  readSync,
  statSync,
  writevSync,
} from 'node:fs'
import { ioError } from './exit.js'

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
export function writeAll(
  fd: number,
  pieces: Buffer[],
  position: number | null,
  onWritten?: (bytes: number) => void,
): number {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0)
  // A full disk first shows as a short write. It is the next write that says why.
  for (let done = 0; done < length; ) {
    const rest = done ? [Buffer.concat(pieces).subarray(done)] : pieces
    const written = writeSome(fd, rest, position === null ? undefined : position + done)
    done += written
    onWritten?.(written)
  }
  return length
}

/** A user's file that is only added to. It is opened at once, so that a bad path stops the run before it starts. */
export class AppendFile {
  readonly path: string
  #fd: number

  constructor(path: string) {
    this.path = path
    this.#fd = this.#try(() => openSync(path, 'a'))
  }

  /** 0 for a pipe or a device. */
  get size(): number {
    const stats = fstatSync(this.#fd)
    return stats.isFile() ? stats.size : 0
  }

  get inode(): string {
    return `${fstatSync(this.#fd, { bigint: true }).ino}`
  }

  /** Whether the file has these bytes at this position. */
  holds(bytes: Buffer, position: number): boolean {
    return bytes.equals(this.read(position, position < 0 ? 0 : bytes.length))
  }

  /** Gives less where the file ends. */
  read(position: number, length: number): Buffer {
    return this.#try(() => {
      const fd = openSync(this.path, 'r')
      const found = Buffer.alloc(length)
      const count = length && readSync(fd, found, 0, length, position)
      closeSync(fd)
      return found.subarray(0, count)
    })
  }

  /** What must be appended first, where the file's last line has no delimiter. */
  lacking(delimiter: Buffer): Buffer[] {
    const { size } = this
    return size && !this.holds(delimiter, size - delimiter.length) ? [delimiter] : []
  }

  /** Adds all of the pieces and the chunks, or nothing: a full disk must not leave half a line for the next run. */
  append(pieces: Buffer[], chunks: Iterable<Buffer> = []): void {
    let written = 0
    const write = (some: Buffer[]): number => writeAll(this.#fd, some, null, bytes => (written += bytes))
    try {
      write(pieces)
      for (const chunk of chunks) write([chunk])
    } catch (error) {
      if (written && this.size >= written) this.truncate(this.size - written)
      throw ioError(`write ${this.path}`, error)
    }
  }

  /** Moves on to the file that has the name now. Says whether that is another file, or one that is empty. */
  followRotation(): boolean {
    return this.#try(() => {
      const open = fstatSync(this.#fd)
      if (!open.isFile()) return false
      const named = statSync(this.path, { throwIfNoEntry: false })
      if (named?.ino === open.ino && named.dev === open.dev) return !open.size
      const fd = openSync(this.path, 'a')
      closeSync(this.#fd)
      this.#fd = fd
      return true
    })
  }

  truncate(length: number): void {
    this.#try(() => ftruncateSync(this.#fd, length))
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

/** A file of lines that may be rotated, by renaming or by cutting, while it is written. */
export class LineFile extends AppendFile {
  /** What an empty file gets before its first line. */
  header: Buffer[] = []

  readonly #delimiter: Buffer
  #isBegun = false

  constructor(path: string, delimiter = '\n') {
    super(path)
    this.#delimiter = Buffer.from(delimiter, 'latin1')
  }

  /** Each line brings its own delimiter. */
  appendLines(lines: Buffer[]): void {
    if (this.followRotation()) this.#isBegun = false
    const lead = this.#isBegun ? [] : this.size ? this.lacking(this.#delimiter) : this.header
    this.append(lead.concat(lines))
    this.#isBegun = true
  }
}
