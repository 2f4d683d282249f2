import { setImmediate as nextTurn } from 'node:timers/promises'
import { DamagedText, NotText, Transcoder } from '@batch/text/internal'
import { EXIT, Fatal, ioError } from '../report/exit.js'
import type { Line } from './line.js'
import { openStdin, type Source } from './source.js'
import type { Splitter } from './splitter.js'

const SMALLEST_READ = 4 * 1024
const LARGEST_READ = 256 * 1024

/** Reads the lines of stdin, a chunk's worth at a time. */
export class Input {
  /** Whether the end of the input was reached. */
  ended = false
  /** Bytes read so far. */
  bytes = 0

  readonly #splitter: Splitter
  readonly #transcoder: Transcoder
  #source: Source | undefined
  #stopped = false
  #readSize = SMALLEST_READ

  constructor(splitter: Splitter, transcoder: Transcoder = new Transcoder()) {
    this.#transcoder = transcoder
    this.#splitter = splitter
  }

  /** The number of the last line read. */
  get count(): number {
    return this.#splitter.count
  }

  /** The bytes of the whole input, where that is known. */
  get size(): number | undefined {
    return this.#source?.size
  }

  /** Reads no more, even in the midst of waiting. Whole lines that have already been read still come out. */
  stop(): void {
    this.#stopped = true
    this.#source?.close()
  }

  /** The lines before a fault come out before it is thrown. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Line[]> {
    const transcoder = this.#transcoder
    let lines: Line[] = []
    try {
      for (let chunk = await this.#read(); chunk?.length; chunk = await this.#read()) {
        const began = performance.now()
        this.bytes += chunk.length
        this.#splitter.push(transcoder.push(chunk), lines)
        yield lines
        lines = []
        this.#pace(performance.now() - began, chunk.length)
      }
      // Ctrl-C also ends the producer, perhaps in mid-line, and Node may tell of that before it tells of the signal.
      await nextTurn()
      if (this.#stopped) return
      this.#splitter.push(transcoder.settle(), lines)
      this.#splitter.push(transcoder.end(), lines)
      this.#splitter.end(lines)
      this.ended = true
      yield lines
    } catch (error) {
      yield lines
      if (error instanceof NotText) throw new Fatal(EXIT.io, error.message)
      if (!(error instanceof DamagedText)) throw error
      throw new Fatal(EXIT.io, `${error.message} at or after line ${this.count + 1}`)
    } finally {
      this.#source?.close()
    }
  }

  async #read(): Promise<Buffer | undefined> {
    if (this.#stopped) return undefined
    try {
      if (!this.#source) {
        const buffer = Buffer.allocUnsafe(LARGEST_READ)
        this.#source = openStdin(() => buffer.subarray(0, this.#readSize))
      }
      return await this.#source.read()
    } catch (error) {
      throw ioError('read the input', error)
    }
  }

  /** A signal lets every line that was read be sent, so read little ahead of a slow command. */
  #pace(took: number, length: number): void {
    if (took > 200) this.#readSize = Math.max(this.#readSize / 2, SMALLEST_READ)
    else if (took < 50 && length >= this.#readSize)
      this.#readSize = Math.min(this.#readSize * 2, LARGEST_READ)
  }
}
