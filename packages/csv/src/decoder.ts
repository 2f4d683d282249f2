import { isAscii, isUtf8, transcode } from 'node:buffer'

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
  /** What is wrong with the line after the text that `decode` last gave. */
  fault: string | undefined

  readonly #guesses: boolean
  #encoding: string | undefined

  constructor(encoding: string | undefined) {
    this.#guesses = !encoding
    this.#encoding = encoding
  }

  decode(bytes: Buffer): string {
    this.fault = undefined
    const whole = this.#decodeSurely(bytes)
    if (whole !== undefined) return whole
    let text = ''
    for (const latin1 of bytes.toString('latin1').split(/(?<=[\r\n])/)) {
      const line = Buffer.from(latin1, 'latin1')
      const decoded = this.#decodeSurely(line) ?? this.#judge(line, latin1)
      if (decoded === undefined) break
      text += decoded
    }
    return text
  }

  /** The text, unless some line of it needs a closer look. */
  #decodeSurely(bytes: Buffer): string | undefined {
    if (isAscii(bytes) && this.#encoding !== 'iso-2022-jp') return bytes.toString('latin1')
    if (!this.#encoding && isUtf8(bytes)) this.#encoding = 'utf-8'
    if (!this.#encoding) return undefined
    // By way of UTF-16, this is several times faster than `toString()`.
    if (this.#encoding === 'utf-8')
      return isUtf8(bytes) ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : undefined
    if (this.#encoding === 'windows-1252') {
      const latin1 = bytes.toString('latin1')
      return this.#guesses && (NOT_WESTERN.test(latin1) || MAYBE_UTF8.test(latin1))
        ? undefined
        : from1252(latin1)
    }
    try {
      return new TextDecoder(this.#encoding, { fatal: true }).decode(bytes)
    } catch {
      return undefined
    }
  }

  #judge(line: Buffer, latin1: string): string | undefined {
    if (!this.#guesses) this.fault = `is not valid ${this.#encoding}`
    else if (this.#encoding === 'utf-8') this.fault = 'is not UTF-8, though earlier lines are'
    else if (isUtf8(line)) this.fault = 'is UTF-8, though earlier lines are not'
    else if (SURELY_UTF8.test(latin1)) this.fault = 'mixes UTF-8 with other bytes'
    else if (NOT_WESTERN.test(latin1)) this.fault = 'is not UTF-8, and does not look like Windows-1252'
    else this.#encoding = 'windows-1252'
    return this.fault ? undefined : from1252(latin1)
  }
}
