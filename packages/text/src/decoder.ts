import { decodeAs } from './encodings.js'
import { platform } from './platform.js'
import { WesternTrial } from './western-trial.js'

/** Bytes that Windows-1252 lacks, or a run of accents that no Western word has. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|([\xa1-\xff])(?!\1{3})[\xa1-\xff]{3}/
/** UTF-8's accents and dashes, which in Windows-1252 would be `Ã¶` or `â€“`. */
const SURELY_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/
const MAYBE_UTF8 = /[\xc2-\xf4][\x80-\xbf]/

/**
 * Western words that are valid UTF-8 by chance: `CAFÉ®` would be `CAFɮ`. Each ends in an accent and a mark, which
 * as UTF-8 would be one letter of another script, stuck to a Latin word.
 */
const LOOKALIKE =
  /(?:[A-Z]{2}[\xc9\xcb\xd2-\xd6\xd8-\xdc]|[a-z]\xdf)[\x85\x92-\x94\x96\x97\x99\xa0\xa9\xae\xb0\xbb]|[A-Z]{2}\xc8[\x92\x94\xae]/g
/** The same in small letters. These could be Chinese, so they count only once other lines have shown Windows-1252. */
const WEAK_LOOKALIKE = /[a-z][\xe0\xe1\xe8\xe9][\x85\x92\x94\x99\xa0\xae\xbb]{2}/g
/** Lines of plain ASCII need no closer look, so they are taken together. */
const PLAIN_LINES_OR_ONE = /[\t\n\r -~]*[\r\n]|[^\r\n]+[\r\n]?/g
const NOT_ASCII = /[\x80-\xff]/
/** With this, ISO-2022-JP turns to Japanese. It writes all its characters in ASCII's bytes. */
const TO_JAPANESE = '\x1b$B'

/** Turns whole lines into text. Without a given encoding, the first line that is not ASCII settles it. */
export class Decoder {
  /** What is wrong with the line after the text that `decode` last gave. A CR ends a line here too. */
  fault: string | undefined

  readonly #guesses: boolean
  readonly #trial = new WesternTrial()
  #encoding: string | undefined

  /** `encoding` is a name as `encodingNamed` gives it, or `'latin1'` for one character to each byte. */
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
    if (encoding === 'utf-8') return platform.fromUtf8(bytes)
    if (!encoding) return this.#decodeFirst(bytes)
    const ascii = encoding === 'iso-2022-jp' ? undefined : platform.fromAscii(bytes)
    if (ascii !== undefined) return ascii
    if (this.#guesses) {
      if (!this.#trial.isOver) return undefined
      const latin1 = platform.fromLatin1(bytes)
      if (NOT_WESTERN.test(latin1) || MAYBE_UTF8.test(latin1)) return undefined
    }
    return decodeAs(encoding, bytes)
  }

  /** The same, while nothing is settled. */
  #decodeFirst(bytes: Uint8Array): string | undefined {
    const text = platform.fromUtf8(bytes)
    if (text === undefined || text.includes(TO_JAPANESE)) return undefined
    // Only ASCII has as many characters as bytes, and it settles nothing.
    if (text.length === bytes.length) return text
    if (platform.fromLatin1(bytes).search(LOOKALIKE) >= 0) return undefined
    this.#encoding = 'utf-8'
    return text
  }

  #decodeByLine(bytes: Uint8Array): string {
    let text = ''
    let start = 0
    for (const latin1 of platform.fromLatin1(bytes).match(PLAIN_LINES_OR_ONE) ?? []) {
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
    else if (!this.#encoding && latin1.includes(TO_JAPANESE)) this.fault = 'looks like iso-2022-jp'
    else if (this.#isUtf8(line, latin1)) {
      if (this.#encoding) this.fault = 'is UTF-8, though earlier lines are not'
      else this.#encoding = 'utf-8'
    } else {
      this.fault = this.#whyNotWestern(latin1)
      if (!this.fault) this.#encoding = 'windows-1252'
    }
    return this.fault ? undefined : decodeAs(this.#encoding as string, line)
  }

  #isUtf8(line: Uint8Array, latin1: string): boolean {
    if (platform.fromUtf8(line) === undefined) return false
    const rest = latin1.replace(LOOKALIKE, '')
    return NOT_ASCII.test(this.#encoding ? rest.replace(WEAK_LOOKALIKE, '') : rest)
  }

  #whyNotWestern(latin1: string): string | undefined {
    const isWestern = this.#trial.admits(latin1) && !NOT_WESTERN.test(latin1)
    // Asian encodings have UTF-8's pairs of bytes by chance, among bytes that are not Western at all.
    if (SURELY_UTF8.test(latin1) && !NOT_WESTERN.test(latin1)) return 'mixes UTF-8 with other bytes'
    if (isWestern) return undefined
    const readings = this.#trial.readings(latin1)
    const hint = readings.length ? ` (it has ${readings.join(', or ')})` : ''
    return `is not UTF-8, and does not look like Windows-1252${hint}`
  }
}
