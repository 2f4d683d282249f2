import { DamagedText, NotText } from './errors.js'
import { BYTES } from './slicer.js'
import { byFirstCharacter, byFirstLine } from './unmarked-utf16.js'

/** A kind of file that is not text, by its first bytes. */
interface Signature {
  /** One character for each byte, where `?` stands for any. */
  start: string
  kind: string
}

const SIGNATURES: Signature[] = [
  { start: '\x1f\x8b', kind: 'gzip data' },
  { start: 'PK\x03\x04', kind: 'a zip archive or an .xlsx workbook' },
  { start: 'PK\x05\x06', kind: 'an empty zip archive' },
  { start: '\x28\xb5\x2f\xfd', kind: 'zstd data' },
  { start: 'BZh?1AY&SY', kind: 'bzip2 data' },
  { start: '\xfd7zXZ\0', kind: 'xz data' },
  { start: '\x04\x22\x4d\x18', kind: 'lz4 data' },
  { start: '7z\xbc\xaf\x27\x1c', kind: 'a 7z archive' },
  { start: 'Rar!\x1a\x07', kind: 'a RAR archive' },
  { start: '\xd0\xcf\x11\xe0\xa1\xb1', kind: 'an .xls workbook or another Office file' },
  { start: 'PAR1\x15', kind: 'a Parquet file' },
  { start: 'Obj\x01', kind: 'an Avro file' },
  { start: 'ARROW1\0\0', kind: 'an Arrow file' },
  { start: 'SQLite format 3\0', kind: 'an SQLite database' },
  { start: '\xff\xfe\0\0', kind: 'UTF-32' },
  { start: '\0\0\xfe\xff', kind: 'UTF-32' },
]

/** The signature that these first bytes have, or may yet have if they are fewer than its own. */
function signatureOf(head: Uint8Array): Signature | undefined {
  return SIGNATURES.find(({ start }) =>
    head.subarray(0, start.length).every((byte, at) => start[at] === '?' || start.charCodeAt(at) === byte),
  )
}

const MARKS = [
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
]

const NOTHING: Uint8Array = new Uint8Array()

export interface TranscoderOptions {
  /**
   * The encoding of input that has no mark. Only UTF-16 is converted. `'detect'` finds it by the first line, and
   * `'guess'`, for formats that never hold a zero byte, also by the first character. With any value the input must be
   * text, and an archive or the like is a `NotText`. Default: such input passes unchanged, whatever it is.
   */
  unmarked?: string | undefined
}

/**
 * Reads how the input begins: drops a byte-order mark, and converts UTF-16 to UTF-8. Other bytes pass unchanged.
 * So in whatever comes out, a line end is a single byte.
 */
export class Transcoder {
  /** The encoding that the beginning has shown. Where there is one, UTF-8 comes out. */
  encoding: string | undefined

  readonly #unmarked: string | undefined
  /** The first bytes, for as long as they are too few to judge. */
  #head: Uint8Array | undefined = NOTHING
  #utf16: TextDecoder | undefined
  #isMarked = false

  constructor({ unmarked }: TranscoderOptions = {}) {
    this.#unmarked = unmarked
  }

  push(chunk: Uint8Array): Uint8Array {
    if (!this.#head) return this.#convert(chunk, true)
    const head = this.#head.length ? BYTES.join([this.#head, chunk]) : chunk
    return this.#convert(this.#begin(head, false), true)
  }

  /** Judges the beginning by the bytes so far, and gives those that were held back. */
  settle(): Uint8Array {
    return this.#head?.length ? this.#convert(this.#begin(this.#head, true), true) : NOTHING
  }

  end(): Uint8Array {
    return this.#convert(this.#head ? this.#begin(this.#head, true) : NOTHING, false)
  }

  /** After `end`: what follows is another file, with its own beginning. */
  restart(): void {
    this.#head = NOTHING
    this.#utf16 = undefined
  }

  /** Settles the encoding if it can, and gives the bytes that follow the mark. */
  #begin(head: Uint8Array, ended: boolean): Uint8Array {
    const signature = this.#unmarked ? signatureOf(head) : undefined
    if (signature && head.length >= signature.start.length) throw new NotText(signature.kind)
    const mark = MARKS.find(({ bytes }) => bytes.every((byte, at) => at >= head.length || head[at] === byte))
    const isMarked = mark && head.length >= mark.bytes.length
    const found = isMarked ? mark.encoding : this.#unmarkedUtf16(head, ended)
    if (!ended && (signature || (mark && !isMarked) || found === 'too-early')) {
      this.#head = BYTES.keep(head)
      return NOTHING
    }
    this.#head = undefined
    if (found !== 'other') this.encoding = found
    if (found.startsWith('utf-16')) this.#utf16 = new TextDecoder(found, { fatal: true, ignoreBOM: true })
    this.#isMarked = !!isMarked
    return isMarked ? head.subarray(mark.bytes.length) : head
  }

  #unmarkedUtf16(head: Uint8Array, ended: boolean): string {
    if (this.#unmarked === 'guess') return byFirstCharacter(head) ?? byFirstLine(head, ended)
    if (this.#unmarked === 'detect') return byFirstLine(head, ended)
    return this.#unmarked?.startsWith('utf-16') ? this.#unmarked : 'other'
  }

  #convert(bytes: Uint8Array, stream: boolean): Uint8Array {
    try {
      return this.#utf16 ? new TextEncoder().encode(this.#utf16.decode(bytes, { stream })) : bytes
    } catch (cause) {
      const claim = this.#isMarked ? 'is marked as' : 'begins as'
      throw new DamagedText(`the input ${claim} UTF-16, but is damaged`, { cause })
    }
  }
}
