import { constants, readFileSync } from 'node:fs'
import { Writable } from 'node:stream'
import { isatty } from 'node:tty'
import { writeAll } from './files.js'

// Node makes a pipe or a socket non-blocking as soon as it has a stream on it. That mode is shared with every process
// that holds the descriptor, and many programs lose output under it. A terminal is safe, since Node opens it anew.

function setBlocking(stream: object): void {
  ;(stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true)
}

/** Only Linux tells. Elsewhere a descriptor is taken to be as nearly all are. */
function isBlocking(fd: number): boolean {
  try {
    const [, flags = '0'] = /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'latin1')) ?? []
    return !(Number.parseInt(flags, 8) & constants.O_NONBLOCK)
  } catch {
    return true
  }
}

/** Opens a stream on `fd`, and puts its mode back. The stream must pause after each chunk, or its next read may block. */
export function keepingMode<Stream extends object>(fd: number, open: () => Stream): Stream {
  const wasBlocking = isBlocking(fd)
  const stream = open()
  if (wasBlocking) setBlocking(stream)
  return stream
}

function plainWriter(fd: number): Writable {
  const writer = new Writable({
    write(chunk, _encoding, done) {
      try {
        writeAll(fd, [chunk], null)
      } catch (error) {
        // With stderr closed there is nowhere left to complain.
        if (fd !== 2) return done(error as Error)
      }
      done()
    },
  })
  return Object.assign(writer, { fd })
}

/** Replaces `process.stdout` and `process.stderr` with streams that change no mode. Node uses the latter whenever a socket closes. */
export function guardStandardStreams(): void {
  // With these, Node may have written before our first line ran.
  if (process.env.NODE_DEBUG || process.env.NODE_OPTIONS) setBlocking(process.stderr)
  for (const [name, fd] of [
    ['stdout', 1],
    ['stderr', 2],
  ] as const) {
    if (isatty(fd)) continue
    let writer: Writable | undefined
    Object.defineProperty(process, name, { configurable: true, get: () => (writer ??= plainWriter(fd)) })
  }
}
