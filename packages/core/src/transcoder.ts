const MARKS = [
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
]

const NOTHING = new Uint8Array()

/** The text says that it is UTF-16, and is not. */
export class DamagedText extends Error {}

/** Drops a byte-order mark, and converts the UTF-16 that one announces to UTF-8. Other bytes pass unchanged. */
export class Transcoder {
  /** The encoding that a mark has announced. */
  encoding: string | undefined

  /** The first bytes, for as long as they might turn out to be a mark. */
  #head: Uint8Array | undefined = NOTHING
  #decoder: TextDecoder | undefined

  push(chunk: Uint8Array): Uint8Array {
    const bytes = this.#head
      ? this.#skipMark(this.#head.length ? Uint8Array.from([...this.#head, ...chunk]) : chunk)
      : chunk
    return this.#convert(bytes, true)
  }

  end(): Uint8Array {
    return this.#head ?? this.#convert(NOTHING, false)
  }

  #convert(bytes: Uint8Array, stream: boolean): Uint8Array {
    try {
      return this.#decoder ? new TextEncoder().encode(this.#decoder.decode(bytes, { stream })) : bytes
    } catch (cause) {
      throw new DamagedText('the input is marked as UTF-16, but is damaged', { cause })
    }
  }

  #skipMark(head: Uint8Array): Uint8Array {
    const mark = MARKS.find(({ bytes }) => bytes.every((byte, at) => at >= head.length || head[at] === byte))
    if (mark && head.length < mark.bytes.length) {
      this.#head = Uint8Array.from(head)
      return NOTHING
    }
    this.#head = undefined
    this.encoding = mark?.encoding
    if (mark && mark.encoding !== 'utf-8') {
      this.#decoder = new TextDecoder(mark.encoding, { fatal: true, ignoreBOM: true })
    }
    return head.subarray(mark?.bytes.length)
  }
}
