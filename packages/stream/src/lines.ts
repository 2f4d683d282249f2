import { isUtf8 } from 'node:buffer'
import type { Transform, TransformCallback } from 'node:stream'
import type { ByteSize } from '@batch/core'
import { DamagedText, flag, invalid, Transcoder, toBytes } from '@batch/core/internal'
import split2 from 'split2'
import type { ReadsAs } from './reads-as.js'

export interface LinesOptions {
  /** Skip empty lines. Default false. */
  ignoreEmpty?: boolean
  /** Most bytes in a line, its line end not counted. Default `'16MiB'`. */
  maxLine?: ByteSize
  /** For input with no byte-order mark. `'latin1'` takes any bytes, one to a character. Default `'utf8'`. */
  encoding?: 'utf8' | 'latin1'
}

const NEWLINE = 10

/** A Transform that takes bytes or text and gives lines, without their LF or CRLF. */
export function lines(options: LinesOptions = {}): ReadsAs<string> {
  const { encoding = 'utf8' } = options
  const ignoreEmpty = flag('ignoreEmpty', options.ignoreEmpty)
  const maxLine = toBytes('maxLine', options.maxLine ?? '16MiB')
  if (encoding !== 'utf8' && encoding !== 'latin1') invalid('encoding', "'utf8' or 'latin1'", encoding)

  const transcoder = new Transcoder()
  const decoding = (): BufferEncoding => (transcoder.encoding ? 'utf8' : encoding)
  let count = 0
  const tooLong = (): Error => new RangeError(`Line ${count + 1} is longer than maxLine (${maxLine} bytes)`)
  const stream = split2(/\r?\n/, (line: string) => {
    if (line.length * 3 > maxLine && Buffer.byteLength(line, decoding()) > maxLine) throw tooLong()
    count++
    return line || !ignoreEmpty ? line : undefined
  })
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
      if (!isUtf8(line)) throw new TypeError(`Line ${count + 1} is not UTF-8; see the encoding option`)
      pass(line)
      start += line.length
    }
  }

  let unfinished: Uint8Array[] = []
  let unfinishedBytes = 0
  const fail = failWhenRead(stream)

  function guarded(done: TransformCallback, step: () => void): void {
    try {
      step()
    } catch (error) {
      const damaged = error instanceof DamagedText
      fail(damaged ? new TypeError(`At or after line ${count + 1}, ${error.message}`) : (error as Error))
      return
    }
    done()
  }

  stream._transform = (chunk: Buffer, _encoding, done) =>
    guarded(done, () => {
      const bytes = transcoder.push(chunk)
      const cut = bytes.lastIndexOf(NEWLINE) + 1
      if (cut) {
        pass(Buffer.concat([...unfinished, bytes.subarray(0, cut)]))
        unfinished = []
        unfinishedBytes = 0
      }
      unfinished.push(bytes.slice(cut))
      unfinishedBytes += bytes.length - cut
      // The one byte more may be the CR of a CRLF.
      if (unfinishedBytes > maxLine + 1) throw tooLong()
    })
  stream._flush = done =>
    guarded(done, () => {
      pass(Buffer.concat([...unfinished, transcoder.end()]))
      finish.call(stream, rethrow)
    })
  return stream
}

/** Destroying a stream drops its buffer. This waits for the lines before the fault to be read. */
function failWhenRead(stream: Transform): (error: Error) => void {
  return error => {
    if (!stream.readableLength) {
      stream.destroy(error)
      return
    }
    const { read } = stream
    stream.read = size => {
      if (stream.readableLength) return read.call(stream, size)
      stream.destroy(error)
      return null
    }
  }
}
