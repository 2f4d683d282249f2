import { decodeAs } from './encodings.js'
import { isMisspelled } from './spelling.js'

/** What else bytes that are not UTF-8 are likely to be. */
const RIVALS = [
  'windows-1250',
  'macintosh',
  'cp850',
  'windows-1254',
  'iso-8859-2',
  'windows-1257',
  'windows-1251',
  'shift_jis',
  'gbk',
  'euc-kr',
  'big5',
  'euc-jp',
  'koi8-r',
  'ibm866',
  'windows-1253',
  'windows-1255',
  'windows-1256',
]

/** After so many words beyond ASCII, the guess stands. */
const WORDS_ON_TRIAL = 1000
const LONGEST_WORD = 64

/** The second byte of an Asian character may be any of these. */
const WORD = /[@-\xff]+/g

const readAs = (encoding: string, word: string): string | undefined =>
  decodeAs(
    encoding,
    Uint8Array.from(word, char => char.charCodeAt(0)),
  )

function fits(encoding: string, word: string): boolean {
  const text = readAs(encoding, word)
  return text !== undefined && !text.split(/[@[-`{-~]/).some(isMisspelled)
}

/** The words that are not ASCII, in a line that has one character for each byte. */
const wordsOf = (latin1: string): string[] =>
  (latin1.match(WORD) ?? []).filter(word => word.length <= LONGEST_WORD && /[\x80-\xff]/.test(word))

/**
 * Tests the guess that input is Windows-1252. It fails once another encoding makes sense of more of the words so far.
 * Detectors that count letter pairs need far more text than the few names in a small table, so this goes by spelling.
 * It never picks another encoding, since several often fit.
 */
export class WesternTrial {
  readonly #words = new Set<string>()
  #seen = 0
  /** For each encoding that has been asked about: how many of the words it has read, and how many made no sense. */
  readonly #scores = new Map<string, { read: number; misfits: number }>()

  get isOver(): boolean {
    return this.#seen >= WORDS_ON_TRIAL
  }

  /** Takes the next line, with one character for each byte. False if the guess has failed. */
  admits(latin1: string): boolean {
    if (this.isOver) return true
    const words = wordsOf(latin1).slice(0, WORDS_ON_TRIAL)
    this.#seen += words.length
    const known = this.#words.size
    for (const word of words) this.#words.add(word)
    if (this.#words.size === known) return true
    const misfits = this.#misfits('windows-1252')
    return !misfits || RIVALS.every(rival => this.#misfits(rival) >= misfits)
  }

  /** How a word of the line reads in the encodings that fit best, so that a person can tell which is right. */
  readings(latin1: string): string[] {
    const words = wordsOf(latin1)
    const word = words.find(word => !fits('windows-1252', word)) ?? words[0]
    if (!word) return []
    const fewest = Math.min(...RIVALS.map(rival => this.#misfits(rival)))
    const best = RIVALS.filter(rival => this.#misfits(rival) === fewest && fits(rival, word))
    return best.map(rival => `'${readAs(rival, word)}' in ${rival}`)
  }

  #misfits(encoding: string): number {
    const { read, misfits } = this.#scores.get(encoding) ?? { read: 0, misfits: 0 }
    const more = [...this.#words].slice(read).filter(word => !fits(encoding, word)).length
    this.#scores.set(encoding, { read: this.#words.size, misfits: misfits + more })
    return misfits + more
  }
}
