import { accessSync, closeSync, constants, fstatSync, openSync, statSync } from 'node:fs'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { DamagedText, encodingNamed, NotText, Transcoder } from '@batch/text/internal'
import type { JobFlags } from '../flags/table.js'
import { EXIT, Fatal, ioError } from '../process/exit.js'
import { sayOnce } from '../process/say.js'
import type { InputFile, Span } from '../records/span.js'
import { HeaderCheck } from './headers.js'
import type { LineEndCheck } from './lines.js'
import type { Reading } from './reading.js'
import { openSource, type Source, unpacking } from './source.js'
import { RECORD_SILENCE, type Splitter } from './splitter.js'

const SMALLEST_READ = 4 * 1024
const LARGEST_READ = 256 * 1024
/** Chunks are split in pieces, since a string of a whole one would be given fresh pages of memory each time. */
const PIECE = 64 * 1024
/** Milliseconds to wait for the end of a pipe, where that only decides a message. */
const END_WAIT = 20

/** Reads stdin, or each file in turn, as spans: a chunk's worth at a time. */
export class Input {
  /** Whether the input is known to hold nothing after the spans that came out. */
  ended = false
  /** Bytes read so far, before any are unpacked. */
  bytes = 0
  /** The bytes of the whole input, where that is known. */
  readonly size: number | undefined
  /** Where there are several: the file that is being read. */
  file: InputFile | undefined

  readonly #splitter: Splitter
  readonly #transcoder: Transcoder
  readonly #givenEncoding: string | undefined
  readonly #keepsRowsShort: boolean
  readonly #lineEnds: LineEndCheck | undefined
  readonly #inspect: Reading['inspect']
  readonly #unpacks: boolean
  /** Under a deadline, a record must not wait for the line that starts the next. */
  readonly #closesOnSilence: boolean
  readonly #paths: readonly string[]
  readonly #headers: HeaderCheck | undefined
  readonly #buffer = Buffer.allocUnsafe(LARGEST_READ)
  #linesOfEarlierFiles = 0
  #fd = 0
  #isRegularFile = false
  #source: (Source & { isPacked?: boolean }) | undefined
  /** `halted` and `closed` both read no more, but only a halted input may still be asked whether it has ended. */
  #state: 'reading' | 'halted' | 'closed' = 'reading'
  /** The read that is under way, and what ends the wait for it. */
  #reading: Promise<Buffer> | undefined
  #interrupt: (() => void) | undefined
  #readSize = SMALLEST_READ

  constructor(
    { argFile = ['-'], header, csv, quote = '"', encoding, json, into, every, idle }: JobFlags,
    { splitter, lineEnds, inspect, transcoder }: Reading,
  ) {
    const sizes = argFile.map(sizeOf)
    this.size = sizes.includes(undefined) ? undefined : (sizes as number[]).reduce((sum, size) => sum + size)
    this.#paths = argFile
    this.#headers = header && argFile.length > 1 ? new HeaderCheck(csv ? quote : false) : undefined
    this.#lineEnds = lineEnds
    this.#inspect = inspect
    // Input that must be text cannot be meant to stay packed.
    this.#unpacks = !!transcoder
    this.#transcoder = transcoder ?? new Transcoder()
    this.#givenEncoding = encoding && encodingNamed(encoding)
    this.#keepsRowsShort = !!csv && !json && !into
    this.#splitter = splitter
    this.#closesOnSilence = !!splitter.closeRecord && (every ?? idle) !== undefined
  }

  /** The number of the last line read, in its file. */
  get count(): number {
    return this.#splitter.count
  }

  /** The lines read from all files. */
  get lines(): number {
    return this.#linesOfEarlierFiles + this.count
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
    if (!this.#isLastFile) return
    if (this.bytes && this.bytes === this.size && !this.#source.isPacked) this.ended = this.#isAllDecoded()
    else if (this.#state !== 'closed') {
      const reading = (this.#reading ?? this.#source.read()).catch(() => undefined)
      // On a busy machine the timer can fire before the pipe has been polled even once.
      const chunk = await Promise.race([reading, sleep(END_WAIT).then(() => nextTurn())])
      this.ended = chunk?.length === 0 && this.#isAllDecoded()
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Span[]> {
    for await (const spans of this.#readFiles()) {
      for (const span of spans) this.#lineEnds?.see(span)
      if (this.#keepsRowsShort && spans.some(span => span.fault?.endsWith('--ragged')))
        sayOnce(
          'a row is short, and --ragged would pass short rows on as they are; only --json and --into fill them up',
        )
      await this.#inspect?.(spans)
      yield spans
    }
    if (this.ended) this.#lineEnds?.end()
  }

  get #isLastFile(): boolean {
    return !this.file || this.file.index === this.#paths.length - 1
  }

  async *#readFiles(): AsyncGenerator<Span[]> {
    for (const [index, name] of this.#paths.entries()) {
      if (this.#state !== 'reading') return
      if (index) this.#leaveFile()
      const file = this.#paths.length > 1 ? { name, index } : undefined
      this.file = file
      this.#fd = name === '-' ? 0 : reading(name, () => openSync(name, 'r'))
      this.#isRegularFile = fstatSync(this.#fd).isFile()
      for await (const spans of this.#split()) {
        if (file) for (const span of spans) span.file = file
        yield this.#headers?.skipRepeated(spans) ?? spans
      }
    }
  }

  #leaveFile(): void {
    // The socket of a pipe closes its own descriptor.
    if (this.#fd && this.#isRegularFile) closeSync(this.#fd)
    this.#source = undefined
    this.#linesOfEarlierFiles += this.count
    this.#transcoder.restart()
    this.#splitter.restart()
  }

  /** The records before a fault come out before it is thrown. */
  async *#split(): AsyncGenerator<Span[]> {
    const transcoder = this.#transcoder
    let spans: Span[] = []
    try {
      for (let chunk = await this.#read(); chunk?.length; chunk = await this.#read()) {
        const began = performance.now()
        const bytes = transcoder.push(chunk)
        this.#noteOverruledEncoding()
        for (let at = 0; at < bytes.length; at += PIECE)
          this.#splitter.push(bytes.subarray(at, at + PIECE), spans)
        yield spans
        spans = []
        this.#pace(performance.now() - began, chunk.length)
        if (this.#closesOnSilence && (await this.#isSilent())) yield this.#closeRecord()
      }
      // Ctrl-C also ends the producer, perhaps in mid-line, and Node may tell of that before it tells of the signal.
      await nextTurn()
      this.#splitter.push(transcoder.settle(), spans)
      if (this.#state === 'reading') this.#end(spans)
      else this.#flush(spans)
      if (this.ended || spans.length) yield spans
    } catch (error) {
      this.close()
      yield spans
      const inFile = this.file ? `${this.file.name}: ` : ''
      if (error instanceof NotText || error instanceof Fatal) throw new Fatal(EXIT.io, inFile + error.message)
      if (!(error instanceof DamagedText)) throw error
      throw new Fatal(EXIT.io, `${inFile}${error.message} at or after line ${this.count + 1}`)
    }
  }

  #noteOverruledEncoding(): void {
    const [marked, given] = [this.#transcoder.encoding, this.#givenEncoding]
    if (marked && given && marked !== given)
      sayOnce(
        `the input's byte-order mark says ${marked}, which overrules --encoding; to read it as ${given}, remove the mark`,
      )
  }

  #end(spans: Span[]): void {
    this.#splitter.push(this.#transcoder.end(), spans)
    this.#splitter.end(spans)
    this.ended = this.#isLastFile
  }

  #flush(spans: Span[]): void {
    this.#splitter.flush?.(spans)
    // A file has the rest of its open record for the next run. What was read from a pipe would be lost.
    if (!this.#isRegularFile) this.#splitter.closeRecord?.(spans)
  }

  #closeRecord(): Span[] {
    const spans: Span[] = []
    this.#splitter.closeRecord?.(spans)
    return spans
  }

  /** Begins the next read, and says whether it brings nothing for a while. `#read` then gives its outcome. */
  async #isSilent(): Promise<boolean> {
    if (this.#isRegularFile || this.#state !== 'reading') return false
    const reading = this.#beginRead()
    let timer: NodeJS.Timeout | undefined
    return new Promise<boolean>(resolve => {
      const interrupt = (): void => resolve(false)
      this.#interrupt = interrupt
      reading.then(interrupt, interrupt)
      // On a busy machine the timer can fire before the pipe has been polled even once.
      timer = setTimeout(() => setImmediate(resolve, true), RECORD_SILENCE)
    }).finally(() => clearTimeout(timer))
  }

  #beginRead(): Promise<Buffer> {
    this.#source ??= this.#openSource()
    this.#reading ??= this.#source.read()
    return this.#reading
  }

  async #read(): Promise<Buffer | undefined> {
    // A read that `#isSilent` has begun may have taken bytes before the source was closed.
    if (this.#state === 'halted' || (this.#state === 'closed' && !this.#reading)) return undefined
    try {
      const reading = this.#beginRead()
      const chunk = await new Promise<Buffer | undefined>((resolve, reject) => {
        this.#interrupt = () => resolve(undefined)
        reading.then(resolve, reject)
      })
      if (chunk) this.#reading = undefined
      return chunk
    } catch (error) {
      throw error instanceof DamagedText ? error : ioError('read the input', error)
    }
  }

  #openSource(): Source {
    const { read, close } = openSource(this.#fd, () => this.#buffer.subarray(0, this.#readSize))
    const count = (chunk: Buffer): Buffer => {
      this.bytes += chunk.length
      return chunk
    }
    const source = { read: () => read().then(count), close }
    return this.#unpacks ? unpacking(source) : source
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

function reading<R>(path: string, action: () => R): R {
  try {
    return action()
  } catch (error) {
    throw ioError(`read ${path}`, error)
  }
}

/** Undefined for a pipe or a device. Throws for a file that cannot be read, before anything of the others is sent. */
function sizeOf(path: string): number | undefined {
  if (path !== '-') reading(path, () => accessSync(path, constants.R_OK))
  const stats = path === '-' ? fstatSync(0) : statSync(path)
  return stats.isFile() ? stats.size : undefined
}
