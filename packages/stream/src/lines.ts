import { isUtf8 } from 'node:buffer'
import type { TransformCallback } from 'node:stream'
import type { ByteSize } from '@batch/core'
import {
  checkOptions,
  DamagedText,
  flag,
  invalid,
  Transcoder,
  toBytes,
  toError,
  wholeCharacters,
} from '@batch/core/internal'
import split2 from 'split2'
import type { ReadsAs } from './reads-as.js'
import { whenRead } from './when-read.js'

export interface LinesOptions {
  /** Skip empty lines. Default false. */
  ignoreEmpty?: boolean
  /** Most bytes in a line, its line end not counted. Default `'16MiB'`. */
  maxLine?: ByteSize
  /** For bytes with no byte-order mark. `'latin1'` takes any bytes, one to a character. Default `'utf8'`. */
  encoding?: 'utf8' | 'latin1'
}

const NEWLINE = 10
const RETURN = 13

/** A Transform that takes bytes or text and gives lines, without their LF or CRLF. */
export function lines(options: LinesOptions = {}): ReadsAs<string> {
  checkOptions(options)
  const { encoding = 'utf8' } = options
  const ignoreEmpty = flag('ignoreEmpty', options.ignoreEmpty)
  const maxLine = toBytes('maxLine', options.maxLine ?? '16MiB')
  if (encoding !== 'utf8' && encoding !== 'latin1') invalid('encoding', "'utf8' or 'latin1'", encoding)

  const transcoder = new Transcoder()
  let isText = false
  const decoding = (): BufferEncoding => (isText || transcoder.encoding ? 'utf8' : encoding)
  let count = 0
  const tooLong = (): Error => new RangeError(`Line ${count + 1} is longer than maxLine (${maxLine} bytes)`)
  const toChunk = (line: string): string | undefined => {
    if (line.length * 3 > maxLine && Buffer.byteLength(line, decoding()) > maxLine) throw tooLong()
    count++
    return line || !ignoreEmpty ? line : undefined
  }
  const stream = split2(/\r?\n/, toChunk, { decodeStrings: false })
  const { _transform: split, _flush: finish } = stream
  const rethrow = (error?: Error | null): void => {
    if (error) throw error
  }

  // split2 gets whole lines only. Given an unfinished one, it would search it again with every chunk, and
  // would put a replacement character for any byte that it cannot decode.
  function pass(bytes: Buffer): void {
    if (decoding() === 'latin1' || isUtf8(bytes)) {
      split.call(stream, bytes.toString(decoding()), 'utf8', rethrow)
      return
    }
    for (let start = 0; ; ) {
      const line = bytes.subarray(start, bytes.indexOf(NEWLINE, start) + 1 || bytes.length)
      const lineEnd = line.at(-1) !== NEWLINE ? 0 : line.at(-2) === RETURN ? 2 : 1
      // Length comes first, as it does for a line that arrives in pieces.
      if (line.length - lineEnd > maxLine) throw tooLong()
      if (!isUtf8(line)) throw new TypeError(`Line ${count + 1} is not UTF-8; see the encoding option`)
      pass(line)
      start += line.length
    }
  }

  let unfinished: Uint8Array[] = []
  let unfinishedBytes = 0
  const whole = wholeCharacters()

  function bytesOf(chunk: Buffer | string, written: BufferEncoding): Uint8Array {
    if (typeof chunk !== 'string') return chunk
    if (!/^utf-?8$/i.test(written)) return Buffer.from(chunk, written)
    isText = true
    return Buffer.from(whole(chunk))
  }

  function guarded(done: TransformCallback, step: () => void): void {
    try {
      step()
    } catch (error) {
      const damaged = error instanceof DamagedText
      const failure = damaged ? new TypeError(`At or after line ${count + 1}, ${error.message}`) : error
      whenRead(stream, () => done(toError(failure)))
      return
    }
    done()
  }

  stream._transform = (chunk: Buffer | string, written, done) =>
    guarded(done, () => {
      const bytes = transcoder.push(bytesOf(chunk, written))
      const cut = bytes.lastIndexOf(NEWLINE) + 1
      if (cut) {
        pass(Buffer.concat([...unfinished, bytes.subarray(0, cut)]))
        unfinished = []
        unfinishedBytes = 0
      }
      // A copy, since the writer may use its buffer again.
      unfinished.push(Buffer.from(bytes.subarray(cut)))
      unfinishedBytes += bytes.length - cut
      // The one byte more may be the CR of a CRLF.
      if (unfinishedBytes > maxLine + 1) throw tooLong()
    })
  stream._flush = done =>
    guarded(done, () => {
      pass(Buffer.concat([...unfinished, transcoder.end(), Buffer.from(whole())]))
      finish.call(stream, rethrow)
    })
  return stream
}
