import { fstatSync, read } from 'node:fs'
import { Socket, type SocketConstructorOpts } from 'node:net'
import { isatty, ReadStream } from 'node:tty'
import { keepingMode } from '../report/standard-streams.js'

/** The bytes of stdin. Nothing is read before it is asked for. */
export interface Source {
  /** Where stdin is a file. */
  readonly size?: number
  /** An empty chunk is the end. A chunk is good until the next call. */
  read(): Promise<Buffer>
  /** Ends a read that waits. */
  close(): void
}

const NOTHING = Buffer.alloc(0)

/** `space` gives the buffer for the next read. */
export function openStdin(space: () => Buffer): Source {
  const stats = fstatSync(0)
  if (stats.isFIFO() || stats.isSocket() || isatty(0)) return waitingSource(space)
  return {
    size: stats.isFile() ? stats.size : undefined,
    read: () =>
      new Promise((resolve, reject) => {
        const buffer = space()
        read(0, buffer, 0, buffer.length, null, (error, length) =>
          error ? reject(error) : resolve(buffer.subarray(0, length)),
        )
      }),
    close() {},
  }
}

// Not `process.stdin`, which reads ahead by more than a slow command may get through in minutes.
function waitingSource(space: () => Buffer): Source {
  let give: (chunk: Buffer) => void
  let fail: (error: Error) => void
  const onread = {
    buffer: space,
    callback(length: number, buffer: Buffer): boolean {
      give(buffer.subarray(0, length))
      return false
    },
  }
  const options = { fd: 0, writable: false, onread } as SocketConstructorOpts
  const socket = isatty(0) ? new ReadStream(0, options) : keepingMode(0, () => new Socket(options))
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
