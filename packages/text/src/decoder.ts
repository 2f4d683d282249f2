import { decodeAs } from './encodings.js'
import { platform } from './platform.js'

/** Lines of plain ASCII need no closer look, so they are taken together. */
const PLAIN_LINES_OR_ONE = /[\t\n\r -~]*[\r\n]|[^\r\n]+[\r\n]?/g

/** Decodes line by line, and stops before the first for which `decode` gives undefined. A CR ends a line here too. */
export function decodeEachLine(bytes: Uint8Array, decode: (line: Uint8Array) => string | undefined): string {
  let text = ''
  let start = 0
  for (const { length } of platform.fromLatin1(bytes).match(PLAIN_LINES_OR_ONE) ?? []) {
    const decoded = decode(bytes.subarray(start, start + length))
    if (decoded === undefined) break
    text += decoded
    start += length
  }
  return text
}

/** Turns whole lines of a known encoding into text. */
export class Decoder {
  /** What is wrong with the line after the text that `decode` last gave. */
  fault: string | undefined
  readonly encoding: string

  /** `encoding` is a name as `encodingNamed` gives it, or `'latin1'` for one character to each byte. */
  constructor(encoding: string) {
    this.encoding = encoding
  }

  decode(bytes: Uint8Array): string {
    const text = decodeAs(this.encoding, bytes)
    this.fault = text === undefined ? `is not valid ${this.encoding}` : undefined
    return text ?? decodeEachLine(bytes, line => decodeAs(this.encoding, line))
  }
}
