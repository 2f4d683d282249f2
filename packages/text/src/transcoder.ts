import { DamagedText } from './errors.js'
import { BYTES } from './medium.js'

const MARKS = [
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
]

const NOTHING: Uint8Array = new Uint8Array()

export interface TranscoderOptions {
  /**
   * The encoding of input that has no mark. Only UTF-16 is converted. `'guess'` finds it by the zero byte of a
   * first character that is ASCII or Latin-1. Default: such input passes unchanged.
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

  constructor({ unmarked }: TranscoderOptions = {}) {
    this.#unmarked = unmarked
  }

  push(chunk: Uint8Array): Uint8Array {
    if (!this.#head) return this.#convert(chunk, true)
    return this.#convert(this.#begin(this.#head.length ? BYTES.join([this.#head, chunk]) : chunk), true)
  }

  end(): Uint8Array {
    return this.#head ?? this.#convert(NOTHING, false)
  }

  /** Settles the encoding if it can, and gives the bytes that follow the mark. */
  #begin(head: Uint8Array): Uint8Array {
    const mark = MARKS.find(({ bytes }) => bytes.every((byte, at) => at >= head.length || head[at] === byte))
    const needed = mark?.bytes.length ?? (this.#unmarked ? 2 : 0)
    if (head.length < needed) {
      this.#head = BYTES.keep(head)
      return NOTHING
    }
    this.#head = undefined
    this.encoding = mark?.encoding ?? this.#unmarkedUtf16(head)
    if (this.encoding?.startsWith('utf-16')) {
      this.#utf16 = new TextDecoder(this.encoding, { fatal: true, ignoreBOM: true })
    }
    return head.subarray(mark?.bytes.length)
  }

  #unmarkedUtf16([first, second]: Uint8Array): string | undefined {
    if (this.#unmarked !== 'guess') return this.#unmarked?.startsWith('utf-16') ? this.#unmarked : undefined
    if (first && !second) return 'utf-16le'
    return second && !first ? 'utf-16be' : undefined
  }

  #convert(bytes: Uint8Array, stream: boolean): Uint8Array {
    try {
      return this.#utf16 ? new TextEncoder().encode(this.#utf16.decode(bytes, { stream })) : bytes
    } catch (cause) {
      throw new DamagedText('the input is marked as UTF-16, but is damaged', { cause })
    }
  }
}
