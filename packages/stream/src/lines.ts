import { Transform, type TransformCallback } from 'node:stream'
import type { ByteSize } from '@batch/core'
import { checkOptions, flag, invalid, toBytes, toError, whenRead } from '@batch/core/internal'
import {
  BYTES,
  DamagedText,
  Decoder,
  NotText,
  Transcoder,
  WholeCharacters,
  WholeLines,
  warnOfCrLineEnds,
} from '@batch/text/internal'
import split2 from 'split2'
import type { ReadsAs } from './reads-as.js'

export interface LinesOptions {
  /**
   * Skip empty lines.
   * @default false
   */
  ignoreEmpty?: boolean | undefined
  /**
   * Most bytes in a line, its line end not counted.
   * @default '16MiB'
   */
  maxLine?: ByteSize | undefined
  /**
   * For bytes with no byte-order mark. `'latin1'` takes any bytes, one to a character.
   * @default 'utf8'
   */
  encoding?: 'utf8' | 'latin1' | undefined
}

const ALIASES = {
  ignoreEmpty: ['skipEmpty', 'skipEmptyLines'],
  maxLine: ['maxLength', 'maxLineLength'],
  encoding: ['charset'],
}

const NEWLINE = 10
const RETURN = 13

/** The length, without its line end, of the line that has the byte at `at`. */
function lengthOfLine(bytes: Uint8Array, at: number): number {
  const start = bytes.subarray(0, at).lastIndexOf(NEWLINE) + 1
  const end = bytes.indexOf(NEWLINE, at)
  if (end < 0) return bytes.length - start
  return end - start - (bytes[end - 1] === RETURN ? 1 : 0)
}

/**
 * Decodes in front of split2, and gives it whole lines only. Given an unfinished one, split2 would search it again
 * with every chunk, and would put a replacement character for any byte that it cannot decode.
 */
class LineStream extends Transform {
  readonly #ignoreEmpty: boolean
  readonly #maxLine: number
  readonly #unmarked: 'utf-8' | 'latin1'
  readonly #characters = new WholeCharacters()
  readonly #whole = new WholeLines(BYTES)
  /** It hands each line to `#take` while it is written to, and so holds none itself. */
  readonly #splitter = split2(/\r?\n/, line => this.#take(line), { decodeStrings: false })
  #transcoder: Transcoder | undefined
  #isText = false
  #count = 0
  /** The first line, until there is a second. */
  #onlyLine = ''
  /** The first fault. No line after it comes out. */
  #failure: Error | undefined

  constructor(ignoreEmpty: boolean, maxLine: number, unmarked: 'utf-8' | 'latin1') {
    super({ readableObjectMode: true, decodeStrings: false })
    this.#ignoreEmpty = ignoreEmpty
    this.#maxLine = maxLine
    this.#unmarked = unmarked
  }

  override _transform(chunk: Buffer | string, written: BufferEncoding, done: TransformCallback): void {
    this.#attempt(() => {
      const bytes = this.#bytesOf(chunk, written)
      // Text needs no detecting, and Latin-1 takes any bytes.
      this.#transcoder ??= new Transcoder(
        this.#isText || this.#unmarked === 'latin1' ? {} : { unmarked: 'detect' },
      )
      this.#cut(this.#transcoder.push(bytes))
      // The one byte more may be the CR of a CRLF.
      if (this.#whole.waiting <= this.#maxLine + 1) return
      if (!this.#count) warnOfCrLineEnds(Buffer.from(this.#whole.end()).toString('latin1'))
      throw this.#tooLong()
    })
    this.#report(done)
  }

  override _flush(done: TransformCallback): void {
    this.#attempt(() => {
      if (this.#transcoder) {
        this.#cut(this.#transcoder.settle())
        this.#cut(this.#transcoder.end())
      }
      this.#pass(BYTES.join([this.#whole.end(), Buffer.from(this.#characters.end())]))
    })
    this.#splitter.end(() => {
      warnOfCrLineEnds(this.#onlyLine)
      this.#report(done)
    })
  }

  get #encoding(): 'utf-8' | 'latin1' {
    return this.#isText || this.#transcoder?.encoding ? 'utf-8' : this.#unmarked
  }

  #bytesOf(chunk: Buffer | string, written: BufferEncoding): Uint8Array {
    if (typeof chunk !== 'string') return chunk
    if (!/^utf-?8$/i.test(written)) return Buffer.from(chunk, written)
    this.#isText = true
    return Buffer.from(this.#characters.push(chunk))
  }

  #cut(bytes: Uint8Array): void {
    for (const run of this.#whole.push(bytes)) this.#pass(run)
  }

  #pass(bytes: Uint8Array): void {
    const decoder = new Decoder(this.#encoding)
    const text = decoder.decode(bytes)
    this.#splitter.write(text)
    if (!decoder.fault) return
    // Length comes first, as it does for a line that arrives in pieces.
    if (lengthOfLine(bytes, Buffer.byteLength(text)) > this.#maxLine) throw this.#tooLong()
    throw new TypeError(`Line ${this.#count + 1} is not UTF-8; see the encoding option`)
  }

  #take(line: string): undefined {
    if (line.length * 3 > this.#maxLine && Buffer.byteLength(line, this.#encoding) > this.#maxLine)
      this.#failure ??= this.#tooLong()
    if (this.#failure) return
    this.#onlyLine = this.#count++ ? '' : line
    if (!line && this.#ignoreEmpty) return
    try {
      this.push(line)
    } catch (error) {
      // A listener threw. That fails this stream, not the one inside it, to which nobody listens.
      this.#failure = toError(error)
    }
  }

  #tooLong(): Error {
    return new RangeError(`Line ${this.#count + 1} is longer than maxLine (${this.#maxLine} bytes)`)
  }

  #attempt(step: () => void): void {
    try {
      step()
    } catch (error) {
      this.#failure ??=
        error instanceof DamagedText
          ? new TypeError(
              `At ${error instanceof NotText ? '' : 'or after '}line ${this.#count + 1}, ${error.message}`,
            )
          : toError(error)
    }
  }

  #report(done: TransformCallback): void {
    if (this.#failure) whenRead(this, () => done(this.#failure))
    else done()
  }
}

/**
 * A Transform that takes bytes or text and gives lines, without their LF or CRLF.
 * @example
 * for await (const line of process.stdin.pipe(lines({ ignoreEmpty: true }))) console.log(line)
 */
export function lines(options: LinesOptions = {}): ReadsAs<string> {
  checkOptions(options, ALIASES)
  const { encoding = 'utf8' } = options
  const ignoreEmpty = flag('ignoreEmpty', options.ignoreEmpty)
  const maxLine = toBytes('maxLine', options.maxLine ?? '16MiB')
  if (encoding !== 'utf8' && encoding !== 'latin1') invalid('encoding', "'utf8' or 'latin1'", encoding)
  return new LineStream(ignoreEmpty, maxLine, encoding === 'utf8' ? 'utf-8' : encoding)
}
