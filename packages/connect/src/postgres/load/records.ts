import type { CsvError } from '@batch/csv'
import type { CsvRecord } from './options.js'

/** Alone on a line, `\.` would end the COPY, and the server would drop the rest without a word. */
const END_MARK = /(?<=^|\n)\\\.(?=\n)/g

const LEAST_PIECE = 16 * 1024

/** What the server is sent: a number of plain rows as they stand, one row written anew, or nothing. */
type Content = { plainRows: number } | { rewritten: string } | { fault: CsvError }

/** One record, or a bundle of plain rows on consecutive lines. Users are given only single ones. */
export class Records implements CsvRecord {
  readonly line: number
  readonly raw: string
  readonly #content: Content

  constructor(line: number, raw: string, content: Content) {
    this.line = line
    this.raw = raw
    this.#content = content
  }

  get count(): number {
    return 'plainRows' in this.#content ? this.#content.plainRows : 1
  }

  /** Why the record is no row, if it is none. */
  get fault(): CsvError | undefined {
    return 'fault' in this.#content ? this.#content.fault : undefined
  }

  /** What COPY reads. Every line ends in LF, since the server refuses a mix of line ends. */
  get copyText(): string {
    if ('rewritten' in this.#content) return this.#content.rewritten
    const text = `${this.raw.includes('\r') ? this.raw.replaceAll('\r\n', '\n') : this.raw}\n`
    return this.raw.includes('\\.') ? text.replace(END_MARK, '"$&"') : text
  }

  open(): Records[] {
    if (this.count === 1) return [this]
    const single = { plainRows: 1 }
    return this.raw.split(/\r?\n/).map((raw, at) => new Records(this.line + at, raw, single))
  }
}

export const openAll = (bundles: readonly Records[]): Records[] => bundles.flatMap(bundle => bundle.open())

/** What COPY reads, in pieces. Joining a whole batch would take fresh memory from the system each time. */
export function* copyBytes(rows: readonly Records[]): Generator<Buffer> {
  let text = ''
  for (const row of rows) {
    text += row.copyText
    if (text.length < LEAST_PIECE) continue
    yield Buffer.from(text)
    text = ''
  }
  yield Buffer.from(text)
}
