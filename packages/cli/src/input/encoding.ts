const MARKS = [
  { encoding: 'utf-8', bytes: Buffer.from([0xef, 0xbb, 0xbf]) },
  { encoding: 'utf-16le', bytes: Buffer.from([0xff, 0xfe]) },
  { encoding: 'utf-16be', bytes: Buffer.from([0xfe, 0xff]) },
]

/** Drops a byte-order mark, and converts the UTF-16 that one announces to UTF-8. Other bytes pass unchanged. */
export class Transcoder {
  /** The first bytes, for as long as they might turn out to be a mark. */
  #head: Buffer | undefined = Buffer.alloc(0)
  #decoder: TextDecoder | undefined

  /** Throws on UTF-16 that is damaged. */
  push(chunk: Buffer): Buffer {
    const bytes = this.#head ? this.#skipMark(Buffer.concat([this.#head, chunk])) : chunk
    return this.#decoder ? Buffer.from(this.#decoder.decode(bytes, { stream: true })) : bytes
  }

  end(): Buffer {
    return this.#head ?? Buffer.from(this.#decoder?.decode() ?? '')
  }

  #skipMark(head: Buffer): Buffer {
    const mark = MARKS.find(({ bytes }) => bytes.every((byte, at) => at >= head.length || head[at] === byte))
    if (mark && head.length < mark.bytes.length) {
      this.#head = head
      return Buffer.alloc(0)
    }
    this.#head = undefined
    if (mark && mark.encoding !== 'utf-8') {
      this.#decoder = new TextDecoder(mark.encoding, { fatal: true, ignoreBOM: true })
    }
    return head.subarray(mark?.bytes.length)
  }
}
