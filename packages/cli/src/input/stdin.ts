import { createReadStream, fstatSync } from 'node:fs'
import type { Readable } from 'node:stream'
import { DamagedText, Transcoder } from '@batch/core/internal'
import { EXIT, Fatal, ioError } from '../exit.js'
import type { InputFlags } from '../flags.js'
import type { Line } from './line.js'
import { LineSplitter } from './splitter.js'

/** Reads the lines of stdin, a chunk's worth at a time. */
export class Input {
  /** Whether the end of the input was reached. */
  ended = false

  readonly #splitter: LineSplitter
  #stream: Readable | undefined
  #stopped = false
  #lastChunk: Buffer | null = null

  constructor(flags: InputFlags) {
    this.#splitter = new LineSplitter(flags.delimiter, flags.maxLine)
  }

  /** The number of the last line read. */
  get count(): number {
    return this.#splitter.count
  }

  /** Reads no more, even in the midst of waiting. Whole lines that have already been read still come out. */
  stop(): void {
    if (this.#stopped) return
    this.#stopped = true
    this.#lastChunk = this.#stream?.read()
    this.#stream?.destroy()
  }

  /** The lines before a fault come out before it is thrown. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Line[]> {
    const transcoder = new Transcoder()
    let lines: Line[] = []
    try {
      for await (const chunk of this.#chunks()) {
        this.#splitter.push(transcoder.push(chunk), lines)
        yield lines
        lines = []
      }
      if (this.#stopped) return
      this.#splitter.push(transcoder.end(), lines)
      this.#splitter.end(lines)
      this.ended = true
      yield lines
    } catch (error) {
      yield lines
      if (!(error instanceof DamagedText)) throw error
      throw new Fatal(EXIT.io, `${error.message} at or after line ${this.count + 1}`)
    }
  }

  async *#chunks(): AsyncGenerator<Buffer> {
    if (this.#stopped) return
    try {
      // `process.stdin` reads as empty where Node does not know the kind of file, a directory for one.
      const stats = fstatSync(0)
      const waits = stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice()
      this.#stream = waits ? process.stdin : createReadStream('', { fd: 0 })
      yield* this.#stream
    } catch (error) {
      if (!this.#stopped) throw ioError('read the input', error)
    }
    if (this.#lastChunk) yield this.#lastChunk
  }
}
