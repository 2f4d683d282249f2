import { EXIT, Fatal } from '../../process/exit.js'
import type { InputFile, Span } from '../../records/span.js'
import type { Splitter } from '../splitter.js'
import { CHUNK, type Content } from './content.js'
import { beginsAs, type FilePlace, Mark } from './place.js'

const BYTE_ORDER_MARK = Buffer.from('\ufeff')
/** Chunks are split in pieces, since a string of a whole one would be given fresh pages of memory each time. */
const PIECE = 64 * 1024

/** One file of a log, under whatever name it has by now, and even once only a copy of it is left. */
export class LogFile {
  /** Its spans are known by this. */
  readonly id: InputFile
  /** `lost` means that it is to be looked for: a run has just begun, or the file has been cut. */
  state: 'open' | 'lost' | 'left'
  content: Content | undefined
  /** Its modification time, when its content was last seen. */
  modified = 0
  /** When it last grew or was rotated, by `Date.now()`. */
  activeAt = 0

  readonly #splitter: Splitter
  /** Until a file of an earlier run has been found, only its stored place is known. */
  #stored: FilePlace | undefined
  /** How far it has been read, and how far its spans have been passed on. A last line that has no end lies between. */
  #read = new Mark()
  #passed = new Mark()
  /** The bytes that were skipped before the first line. */
  #padding = 0

  constructor(id: InputFile, splitter: Splitter, stored?: FilePlace) {
    this.id = id
    this.#splitter = splitter
    this.#stored = stored
    this.state = stored?.isLeft ? 'left' : 'lost'
    this.modified = stored?.modified ?? 0
  }

  get offset(): number {
    return (this.#stored ?? this.#read).offset
  }

  /** Whether any of it has been read that could tell it from another file. */
  get isBegun(): boolean {
    return this.offset > this.#padding
  }

  /** Undefined while nothing of it has been passed on. */
  get place(): FilePlace | undefined {
    const isLeft = this.state === 'left' && this.#passed.offset === this.#read.offset
    if (this.#stored) return { ...this.#stored, isLeft }
    return this.#passed.offset > this.#padding ? this.#passed.toPlace(this.modified, isLeft) : undefined
  }

  get hasBytes(): boolean {
    return this.offset > 0 || !!this.content?.size
  }

  get lines(): number {
    return this.#stored?.lines ?? this.#splitter.count
  }

  /** Whether the content is this file, as far as it has been read. */
  recognize(content: Content): Promise<Mark | 'shorter' | undefined> {
    return Mark.find(content, this.#known)
  }

  /** Whether the content is this file, packed since it was left. Only its start is checked, which spares unpacking it all. */
  async isPackedAs(content: Content): Promise<boolean> {
    const mayBe = this.state === 'left' && content.isPacked && content.stats.mtimeMs === this.modified
    return mayBe && beginsAs(content, this.#known)
  }

  /** Reads on in this content. `mark` says where, unless the file has been read in this run. */
  open(content: Content, mark: Mark = new Mark()): void {
    if (this.#stored || !this.#read.offset) {
      this.#read = mark
      this.#passed = mark.copy()
      this.#splitter.resume?.(mark.lines, mark.linesToSkip ?? 0)
      this.#stored = undefined
    }
    this.content = content
    this.modified ||= content.stats.mtimeMs
    this.state = 'open'
    this.activeAt = Math.min(content.stats.ctimeMs, Date.now())
  }

  /** The next bytes, which `take` must be given. If those before them have changed, the file is lost. */
  async peek(): Promise<Buffer | undefined> {
    const content = this.content as Content
    const modified = content.modified
    const { offset, tail } = this.#read
    const bytes = await content.read(offset - tail.length, tail.length + CHUNK)
    if (!tail.equals(bytes.subarray(0, tail.length))) {
      this.close('lost')
      return undefined
    }
    if (bytes.length) this.modified = modified
    return bytes.length > tail.length ? bytes.subarray(tail.length) : undefined
  }

  take(bytes: Buffer): Span[] {
    const skipped = this.isBegun ? 0 : this.#paddingOf(bytes)
    this.#padding += skipped
    if (skipped) this.#passed.advance(bytes.subarray(0, skipped))
    this.#read.advance(bytes)
    this.activeAt = Math.max(this.activeAt, Math.min(this.modified, Date.now()))
    return this.#collect(spans => {
      for (let at = skipped; at < bytes.length; at += PIECE)
        this.#splitter.push(bytes.subarray(at, at + PIECE), spans)
    })
  }

  /** The record that only a later line could have closed. */
  closeRecord(): Span[] {
    return this.#collect(spans => this.#splitter.closeRecord?.(spans))
  }

  /** All that is held back, a last line that has no end too. */
  end(): Span[] {
    return this.#collect(spans => this.#splitter.end(spans))
  }

  /** Told of each of its spans, in order. */
  pass({ buffer, start, next, last, linesToSkip }: Span): void {
    this.#passed.advance(buffer.subarray(start, next))
    this.#passed.lines = last
    this.#passed.linesToSkip = linesToSkip || undefined
  }

  release(span: Span): void {
    this.#splitter.release([span])
  }

  close(state: 'lost' | 'left'): void {
    this.content?.close()
    this.content = undefined
    this.state = state
  }

  get #known(): FilePlace {
    return this.#stored ?? this.#read.toPlace(0, false)
  }

  #collect(split: (spans: Span[]) => void): Span[] {
    const spans: Span[] = []
    split(spans)
    for (const span of spans) span.file = this.id
    return spans
  }

  /** What stands before the first line: a byte-order mark, or the NULs of a writer that kept its offset through a cut. */
  #paddingOf(bytes: Buffer): number {
    if (!this.#read.offset && /^(fffe|feff)/.test(bytes.toString('hex', 0, 2)))
      throw new Fatal(EXIT.io, `${this.id.name} is UTF-16, which --follow cannot read`)
    if (bytes.subarray(0, 3).equals(BYTE_ORDER_MARK)) return BYTE_ORDER_MARK.length
    let length = 0
    while (bytes[length] === 0) length++
    return length
  }
}
