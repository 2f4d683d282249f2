import { platform } from './platform.js'

/** What Windows-1252 has from 0x80 to 0x9f. Some versions of Node's `TextDecoder` give Latin-1 there. */
const C1 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** Bytes that Windows-1252 lacks, or a run of accents that no Western word has. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|([\xa1-\xff])(?!\1{3})[\xa1-\xff]{3}/
/** UTF-8's accents and dashes, which in Windows-1252 would be `Ã¶` or `â€“`. */
const SURELY_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/
const MAYBE_UTF8 = /[\xc2-\xf4][\x80-\xbf]/

const from1252 = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, char => C1[char.charCodeAt(0) - 0x80] as string)

/** Turns whole lines into text. Without a given encoding, the first line that is not ASCII settles it. */
export class Decoder {
  /** What is wrong with the line after the text that `decode` last gave. A CR ends a line here too. */
  fault: string | undefined

  readonly #guesses: boolean
  #encoding: string | undefined

  /** `encoding` is a name as `TextDecoder` gives it, or `'latin1'` for one character to each byte. */
  constructor(encoding: string | undefined) {
    this.#guesses = !encoding
    this.#encoding = encoding
  }

  /** The encoding that was given or has been settled on. Undefined while all has been ASCII, which settles nothing. */
  get encoding(): string | undefined {
    return this.#encoding
  }

  decode(bytes: Uint8Array): string {
    this.fault = undefined
    return this.#decodeSurely(bytes) ?? this.#decodeByLine(bytes)
  }

  /** The text, unless some line of it needs a closer look. */
  #decodeSurely(bytes: Uint8Array): string | undefined {
    const encoding = this.#encoding
    if (encoding === 'latin1') return platform.fromLatin1(bytes)
    if (!encoding || encoding === 'utf-8') {
      const text = platform.fromUtf8(bytes)
      // Only ASCII has as many characters as bytes, and it settles nothing.
      if (text !== undefined && text.length < bytes.length) this.#encoding = 'utf-8'
      return text
    }
    // ISO-2022-JP writes all its characters in ASCII's bytes.
    const ascii = encoding === 'iso-2022-jp' ? undefined : platform.fromAscii(bytes)
    if (ascii !== undefined) return ascii
    if (encoding === 'windows-1252') {
      const latin1 = platform.fromLatin1(bytes)
      const doubtful = this.#guesses && (NOT_WESTERN.test(latin1) || MAYBE_UTF8.test(latin1))
      return doubtful ? undefined : from1252(latin1)
    }
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes)
    } catch {
      return undefined
    }
  }

  #decodeByLine(bytes: Uint8Array): string {
    let text = ''
    let start = 0
    for (const latin1 of platform.fromLatin1(bytes).split(/(?<=[\r\n])/)) {
      const line = bytes.subarray(start, start + latin1.length)
      const decoded = this.#decodeSurely(line) ?? this.#judge(line, latin1)
      if (decoded === undefined) break
      text += decoded
      start += line.length
    }
    return text
  }

  #judge(line: Uint8Array, latin1: string): string | undefined {
    if (!this.#guesses) this.fault = `is not valid ${this.#encoding}`
    else if (this.#encoding === 'utf-8') this.fault = 'is not UTF-8, though earlier lines are'
    else if (platform.fromUtf8(line) !== undefined) this.fault = 'is UTF-8, though earlier lines are not'
    else if (SURELY_UTF8.test(latin1)) this.fault = 'mixes UTF-8 with other bytes'
    else if (NOT_WESTERN.test(latin1)) this.fault = 'is not UTF-8, and does not look like Windows-1252'
    else this.#encoding = 'windows-1252'
    return this.fault ? undefined : from1252(latin1)
  }
}
