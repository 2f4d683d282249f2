import type { Fields } from './row-maker.js'

const plain = (cell: string | null): string => (cell ?? '').trim()
const sorted = (cells: Fields): string => JSON.stringify(cells.map(plain).sort())

/** Knows a header again among the rows, in any order of its names, as joining files leaves it. */
export class RepeatedHeader {
  /** What the first field of such a record may be. */
  readonly starts: readonly string[]

  readonly #names: readonly string[]
  readonly #sorted: string
  /** Marks the low bytes of the characters that `starts` begin with, so that most rows cost one look-up. */
  readonly #initials = new Uint8Array(256)

  constructor(names: Fields) {
    this.#names = names.map(plain)
    this.#sorted = sorted(names)
    this.starts = this.#names.filter((name, at) => name || !at)
    for (const name of [...this.starts, names[0] ?? '']) this.#initials[name.charCodeAt(0) & 0xff] = 1
  }

  /** What is wrong with the row, if it is the header. */
  check(fields: Fields): string | undefined {
    const first = fields[0] ?? ''
    if (!this.#initials[first ? first.charCodeAt(0) & 0xff : 0]) return undefined
    if (!this.starts.includes(first.trim())) return undefined
    const cells = fields.slice(0, this.#names.length)
    if (sorted(cells) !== this.#sorted) return undefined
    return cells.every((cell, at) => plain(cell) === this.#names[at])
      ? 'repeats the header, and is read as a row'
      : 'repeats the header in another order, so the values below it are in the wrong columns'
  }
}
