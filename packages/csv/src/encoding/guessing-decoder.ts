import { decodeAs, decodeEachLine } from '@batch/text/internal'
import { type EncodingDetector, WESTERN } from './detector.js'

/** Bytes that Windows-1252 lacks, or a run of accents that no Western word has. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|([\xa1-\xff])(?!\1{3})[\xa1-\xff]{3}/
/** UTF-8's accents and dashes, which in Windows-1252 would be `Ã¶` or `â€“`. */
const SURELY_UTF8 = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}/
const MAYBE_UTF8 = /[\xc2-\xf4][\x80-\xbf]/
/** A line that begins with more characters of UTF-8 than another encoding has by chance. */
const MUCH_UTF8 = /^(?:[^\r\n\x80-\xff]*(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf])[\x80-\xbf]){8}/m

/**
 * Western words that are valid UTF-8 by chance: `CAFÉ®` would be `CAFɮ`. Each ends in an accent and a mark, which
 * as UTF-8 would be one letter of another script, stuck to a Latin word.
 */
const LOOKALIKE =
  /(?:[A-Z]{2}[\xc9\xcb\xd2-\xd6\xd8-\xdc]|[a-z]\xdf)[\x85\x92-\x94\x96\x97\x99\xa0\xa9\xae\xb0\xbb]|[A-Z]{2}\xc8[\x92\x94\xae]/g
/** The same in small letters. These could be Chinese, so they count only once other lines have shown Windows-1252. */
const WEAK_LOOKALIKE = /[a-z][\xe0\xe1\xe8\xe9][\x85\x92\x94\x99\xa0\xae\xbb]{2}/g
const NOT_ASCII = /[\x80-\xff]/
/** With this, ISO-2022-JP turns to Japanese. It writes all its characters in ASCII's bytes. */
const TO_JAPANESE = '\x1b$B'

const latin1Of = (bytes: Uint8Array): string => decodeAs('latin1', bytes) as string

/**
 * Turns whole lines of an unknown encoding into text. The first line that is not ASCII settles whether it is UTF-8.
 * If not, it is what the detector says.
 */
export class GuessingDecoder {
  /** What is wrong with the line after the text that `decode` last gave. */
  fault: string | undefined
  /** Undefined while all has been ASCII. */
  encoding: string | undefined

  readonly #detector: EncodingDetector
  #warn: ((doubt: string) => void) | undefined

  /** `warn` is called once, when a line would read otherwise in the detector's alternative. */
  constructor(detector: EncodingDetector, warn: (doubt: string) => void) {
    this.#detector = detector
    this.#warn = warn
  }

  decode(bytes: Uint8Array): string {
    this.fault = undefined
    if (this.encoding === WESTERN) this.encoding = this.#detector.encoding
    const text =
      this.#decodeSurely(bytes) ??
      decodeEachLine(bytes, line => this.#decodeSurely(line) ?? this.#decodeDoubtful(line))
    this.#warnOfAlternative(bytes, text)
    return text
  }

  #warnOfAlternative(bytes: Uint8Array, text: string): void {
    const { encoding, alternative } = this.#detector
    if (!this.#warn || !alternative || this.encoding !== encoding) return
    if (decodeAs(alternative, bytes)?.startsWith(text)) return
    this.#warn(`input is not UTF-8, and is read as ${encoding}, but may be ${alternative}`)
    this.#warn = undefined
  }

  /** The text, unless some line of it needs a closer look. */
  #decodeSurely(bytes: Uint8Array): string | undefined {
    const { encoding } = this
    if (!encoding) return this.#decodeFirst(bytes)
    if (encoding === 'utf-8') return decodeAs(encoding, bytes)
    const latin1 = latin1Of(bytes)
    const isDoubtful =
      encoding === WESTERN ? NOT_WESTERN.test(latin1) || MAYBE_UTF8.test(latin1) : MUCH_UTF8.test(latin1)
    return isDoubtful ? undefined : decodeAs(encoding, bytes)
  }

  /** The same, while nothing is settled. */
  #decodeFirst(bytes: Uint8Array): string | undefined {
    const text = decodeAs('utf-8', bytes)
    if (text === undefined || text.includes(TO_JAPANESE)) return undefined
    // Only ASCII has as many characters as bytes, and it settles nothing.
    if (text.length === bytes.length) return text
    if (latin1Of(bytes).search(LOOKALIKE) >= 0) return undefined
    this.encoding = 'utf-8'
    return text
  }

  #decodeDoubtful(line: Uint8Array): string | undefined {
    const latin1 = latin1Of(line)
    const isUtf8 = this.#isUtf8(line, latin1)
    const encoding = this.encoding ?? (isUtf8 ? 'utf-8' : this.#detector.encoding)
    const text = decodeAs(encoding, line)
    if (this.encoding === 'utf-8') this.fault = 'is not UTF-8, though earlier lines are'
    else if (!this.encoding && latin1.includes(TO_JAPANESE)) this.fault = 'looks like iso-2022-jp'
    else if (this.encoding && isUtf8) this.fault = 'is UTF-8, though earlier lines are not'
    else if (encoding === WESTERN) this.fault = this.#whyNotWestern(latin1)
    else if (text === undefined) this.fault = `is not valid ${encoding}, which the input seemed to be`
    if (this.fault) return undefined
    this.encoding = encoding
    return text
  }

  #isUtf8(line: Uint8Array, latin1: string): boolean {
    if (decodeAs('utf-8', line) === undefined) return false
    const rest = latin1.replace(LOOKALIKE, '')
    return NOT_ASCII.test(this.encoding ? rest.replace(WEAK_LOOKALIKE, '') : rest)
  }

  #whyNotWestern(latin1: string): string | undefined {
    const { alternative } = this.#detector
    if (NOT_WESTERN.test(latin1))
      return `is not UTF-8, and does not look like Windows-1252${alternative ? ` (it may be ${alternative})` : ''}`
    return SURELY_UTF8.test(latin1) ? 'mixes UTF-8 with other bytes' : undefined
  }
}
