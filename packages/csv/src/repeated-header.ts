import type { Fields } from './row-maker.js'

const plain = (cell: string | null): string => (cell ?? '').trim()
const initialOf = (text: string): number => (text ? text.charCodeAt(0) & 0xff : 0)
const sorted = (cells: Fields): string => JSON.stringify(cells.map(plain).sort())

/** Knows a header again among the rows, in any order of its names, as joining files leaves it. */
export class RepeatedHeader {
  /** What the first field of such a record may be. */
  readonly starts: readonly string[]

  readonly #names: readonly string[]
  readonly #sorted: string
  /** For each first character, a bit for each length that a name with it has. So most rows cost one look-up. */
  readonly #lengths = new Int32Array(256)

  constructor(names: Fields) {
    this.#names = names.map(plain)
    this.#sorted = sorted(names)
    this.starts = this.#names.filter((name, at) => name || !at)
    for (const name of [...this.starts, names[0] ?? ''])
      this.#lengths[initialOf(name)] = (this.#lengths[initialOf(name)] as number) | (1 << name.length)
  }

  /** What is wrong with the row, if it is the header. */
  check(fields: Fields): string | undefined {
    const first = fields[0] ?? ''
    const isLikely = (this.#lengths[initialOf(first)] as number) & (1 << first.length)
    return isLikely && this.starts.includes(first.trim()) ? this.#compare(fields) : undefined
  }

  #compare(fields: Fields): string | undefined {
    const cells = fields.slice(0, this.#names.length)
    if (!cells.every(cell => this.#names.includes(plain(cell))) || sorted(cells) !== this.#sorted)
      return undefined
    return cells.every((cell, at) => plain(cell) === this.#names[at])
      ? 'repeats the header, and is read as a row'
      : 'repeats the header in another order, so the values below it are in the wrong columns'
  }
}
