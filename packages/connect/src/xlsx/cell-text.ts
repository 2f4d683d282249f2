import { LONGEST_TEXT, overLimit } from './limits.js'
import { unescapeText } from './notation.js'
import type { Visitor } from './xml-parser.js'

/** Each character may be written as an escape of seven, such as `_x000D_`. */
const LONGEST_ESCAPED = 7 * LONGEST_TEXT

/** Gathers the text of a cell or a shared string: its value, or its runs without their phonetic hints. */
export class CellText implements Visitor {
  readonly #place: () => string
  #value: string | undefined
  #runs: string | undefined
  #inside: 'value' | 'run' | 'other' = 'other'
  #phonetic = false

  /** `place` names the text in an error. */
  constructor(place: () => string) {
    this.#place = place
  }

  readonly open = (name: string): void => {
    if (name === 'rPh') this.#phonetic = true
    this.#inside = name === 'v' ? 'value' : name === 't' && !this.#phonetic ? 'run' : 'other'
    this.text('')
  }

  readonly text = (text: string): void => {
    if (this.#inside === 'value') this.#value = this.#within((this.#value ?? '') + text, LONGEST_ESCAPED)
    else if (this.#inside === 'run') this.#runs = this.#within((this.#runs ?? '') + text, LONGEST_ESCAPED)
  }

  readonly close = (name: string): void => {
    if (name === 'rPh') this.#phonetic = false
    this.#inside = 'other'
  }

  /** Some programs write both a value and runs. The cell's type says which of them counts. */
  take(type: string | undefined): string | undefined {
    const text = type === 'inlineStr' ? (this.#runs ?? this.#value) : (this.#value ?? this.#runs)
    this.#value = undefined
    this.#runs = undefined
    return text && this.#within(unescapeText(text), LONGEST_TEXT)
  }

  #within(text: string, limit: number): string {
    if (text.length > limit) throw overLimit(this.#place(), LONGEST_TEXT, 'characters')
    return text
  }
}
