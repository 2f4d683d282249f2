import { fstatSync, read } from 'node:fs'
import { Socket, type SocketConstructorOpts } from 'node:net'
import { Readable } from 'node:stream'
import { isatty, ReadStream } from 'node:tty'
import { DamagedText } from '@batch/text/internal'
import { keepingMode } from '../process/standard-streams.js'

/** The bytes of the input. Nothing is read before it is asked for. */
export interface Source {
  /** An empty chunk is the end. A chunk is good until the next call. */
  read(): Promise<Buffer>
  /** Ends a read that waits. */
  close(): void
}

const NOTHING = Buffer.alloc(0)
const UNPACKED_SIZE = 256 * 1024

/** `space` gives the buffer for the next read. */
export function openSource(fd: number, space: () => Buffer): Source {
  const stats = fstatSync(fd)
  if (stats.isFIFO() || stats.isSocket() || isatty(fd)) return waitingSource(fd, space)
  return {
    read: () =>
      new Promise((resolve, reject) => {
        const buffer = space()
        read(fd, buffer, 0, buffer.length, null, (error, length) =>
          error ? reject(error) : resolve(buffer.subarray(0, length)),
        )
      }),
    close() {},
  }
}

// Not `process.stdin`, which reads ahead by more than a slow command may get through in minutes.
function waitingSource(fd: number, space: () => Buffer): Source {
  let give: (chunk: Buffer) => void
  let fail: (error: Error) => void
  const onread = {
    buffer: space,
    callback(length: number, buffer: Buffer): boolean {
      give(buffer.subarray(0, length))
      return false
    },
  }
  const options = { fd, writable: false, onread } as SocketConstructorOpts
  const socket = isatty(fd) ? new ReadStream(fd, options) : keepingMode(fd, () => new Socket(options))
  socket.on('error', error => fail(error)).on('close', () => give(NOTHING))
  return {
    read: () =>
      new Promise((resolve, reject) => {
        give = resolve
        fail = reject
        if (socket.destroyed) resolve(NOTHING)
        else socket.resume()
      }),
    close: () => socket.destroy(),
  }
}

/** Gives what a source holds, if it begins as gzip data does, and else its own bytes. */
export function unpacking(source: Source): Source & { readonly isPacked: boolean } {
  let first: Buffer | undefined
  let unpacked: AsyncGenerator<Uint8Array> | undefined
  let isClosed = false

  async function* packed(): AsyncGenerator<Buffer> {
    for (let chunk = first as Buffer; chunk.length; chunk = await source.read()) yield chunk
  }

  async function* unpack(): AsyncGenerator<Uint8Array> {
    const { DamagedGzip, gunzipped } = await import('@batch/csv/internal')
    try {
      yield* gunzipped(packed(), UNPACKED_SIZE)
    } catch (error) {
      if (!(error instanceof DamagedGzip)) throw error
      if (!isClosed) throw new DamagedText(`the gzip data is damaged (${error.message})`)
    }
  }

  return {
    get isPacked() {
      return !!unpacked
    },
    async read() {
      if (first && !unpacked) return source.read()
      first ??= await source.read()
      if (!unpacked && !(first[0] === 0x1f && first[1] === 0x8b)) return first
      unpacked ??= unpack()
      return ((await unpacked.next()).value as Buffer | undefined) ?? NOTHING
    },
    close() {
      isClosed = true
      source.close()
    },
  }
}

const READ_SIZE = 64 * 1024

/** In place of `process.stdin`, which makes a pipe non-blocking for all who share it, and gives a folder as empty. */
export function stdinStream(): Readable {
  const buffer = Buffer.allocUnsafe(READ_SIZE)
  let source: Source | undefined
  return new Readable({
    read() {
      source ??= openSource(0, () => buffer)
      source.read().then(
        chunk => this.push(chunk.length ? Buffer.from(chunk) : null),
        error => this.destroy(error),
      )
    },
    destroy(error, done) {
      source?.close()
      done(error)
    },
  })
}
