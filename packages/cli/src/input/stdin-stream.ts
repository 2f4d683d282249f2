import { Readable } from 'node:stream'
import { openSource, type Source } from './source.js'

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
