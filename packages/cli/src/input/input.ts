import { openSync } from 'node:fs'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { DamagedText, NotText, Transcoder } from '@batch/text/internal'
import { EXIT, Fatal, ioError } from '../process/exit.js'
import type { Span } from '../records/span.js'
import type { LineEndCheck } from './lines.js'
import type { Reading } from './reading.js'
import { openSource, type Source } from './source.js'
import type { Splitter } from './splitter.js'

const SMALLEST_READ = 4 * 1024
const LARGEST_READ = 256 * 1024
/** Chunks are split in pieces, since a string of a whole one would be given fresh pages of memory each time. */
const PIECE = 64 * 1024
/** Milliseconds to wait for the end of a pipe, where that only decides a message. */
const END_WAIT = 20

/** Reads the input as spans, a chunk's worth at a time. */
export class Input {
  /** Whether the input is known to hold nothing after the spans that came out. */
  ended = false
  /** Bytes read so far. */
  bytes = 0

  readonly #splitter: Splitter
  readonly #transcoder: Transcoder
  readonly #lineEnds: LineEndCheck | undefined
  readonly #inspect: Reading['inspect']
  readonly #fd: number
  #source: Source | undefined
  /** `halted` and `closed` both read no more, but only a halted input may still be asked whether it has ended. */
  #state: 'reading' | 'halted' | 'closed' = 'reading'
  /** The read that is under way, and what ends the wait for it. */
  #reading: Promise<Buffer> | undefined
  #interrupt: (() => void) | undefined
  #readSize = SMALLEST_READ

  /** `path` is a file to read in place of stdin. */
  constructor(
    path: string | undefined,
    { splitter, lineEnds, inspect, transcoder = new Transcoder() }: Reading,
  ) {
    try {
      this.#fd = path === undefined || path === '-' ? 0 : openSync(path, 'r')
    } catch (error) {
      throw ioError(`read ${path}`, error)
    }
    this.#lineEnds = lineEnds
    this.#inspect = inspect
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

  /** Gives no more spans, even in the midst of waiting. Whole lines that have already been read still come out. */
  halt(): void {
    if (this.#state === 'reading') this.#state = 'halted'
    this.#interrupt?.()
  }

  /** Takes not one more byte from the source. */
  close(): void {
    this.#state = 'closed'
    this.#source?.close()
  }

  /** For a run that has stopped early: finds out whether the last line read was the input's last. */
  async lookForEnd(): Promise<void> {
    if (this.ended || this.#splitter.hasRest || !this.#source) return
    if (this.bytes && this.bytes === this.size) this.ended = this.#isAllDecoded()
    else if (this.#state !== 'closed') {
      const reading = (this.#reading ?? this.#source.read()).catch(() => undefined)
      // On a busy machine the timer can fire before the pipe has been polled even once.
      const chunk = await Promise.race([reading, sleep(END_WAIT).then(() => nextTurn())])
      this.ended = chunk?.length === 0 && this.#isAllDecoded()
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Span[]> {
    for await (const spans of this.#split()) {
      for (const span of spans) this.#lineEnds?.see(span)
      await this.#inspect?.(spans)
      yield spans
    }
    if (this.ended) this.#lineEnds?.end()
  }

  /** The records before a fault come out before it is thrown. */
  async *#split(): AsyncGenerator<Span[]> {
    const transcoder = this.#transcoder
    let spans: Span[] = []
    try {
      for (let chunk = await this.#read(); chunk?.length; chunk = await this.#read()) {
        const began = performance.now()
        const bytes = transcoder.push(chunk)
        this.bytes += chunk.length
        for (let at = 0; at < bytes.length; at += PIECE)
          this.#splitter.push(bytes.subarray(at, at + PIECE), spans)
        yield spans
        spans = []
        this.#pace(performance.now() - began, chunk.length)
      }
      // Ctrl-C also ends the producer, perhaps in mid-line, and Node may tell of that before it tells of the signal.
      await nextTurn()
      this.#splitter.push(transcoder.settle(), spans)
      if (this.#state === 'reading') this.#end(spans)
      else this.#splitter.flush?.(spans)
      if (this.ended || spans.length) yield spans
    } catch (error) {
      this.close()
      yield spans
      if (error instanceof NotText) throw new Fatal(EXIT.io, error.message)
      if (!(error instanceof DamagedText)) throw error
      throw new Fatal(EXIT.io, `${error.message} at or after line ${this.count + 1}`)
    }
  }

  #end(spans: Span[]): void {
    this.#splitter.push(this.#transcoder.end(), spans)
    this.#splitter.end(spans)
    this.ended = true
  }

  async #read(): Promise<Buffer | undefined> {
    if (this.#state !== 'reading') return undefined
    try {
      if (!this.#source) {
        const buffer = Buffer.allocUnsafe(LARGEST_READ)
        this.#source = openSource(this.#fd, () => buffer.subarray(0, this.#readSize))
      }
      const reading = this.#source.read()
      this.#reading = reading
      const chunk = await new Promise<Buffer | undefined>((resolve, reject) => {
        this.#interrupt = () => resolve(undefined)
        reading.then(resolve, reject)
      })
      if (chunk) this.#reading = undefined
      return chunk
    } catch (error) {
      throw ioError('read the input', error)
    }
  }

  #isAllDecoded(): boolean {
    try {
      return !this.#transcoder.end().length
    } catch {
      return false
    }
  }

  /** A signal lets every line that was read be sent, so read little ahead of a slow command. */
  #pace(took: number, length: number): void {
    if (took > 200) this.#readSize = Math.max(this.#readSize / 2, SMALLEST_READ)
    else if (took < 50 && length >= this.#readSize)
      this.#readSize = Math.min(this.#readSize * 2, LARGEST_READ)
  }
}
