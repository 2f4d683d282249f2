import { sameNames } from './column-names.js'
import { CsvError } from './errors.js'
import type { Dialect } from './options.js'
import { tokenizerFor } from './special-tokenizer.js'
import { findTop, SAMPLE, SAMPLED_CELLS, type Top, TopRow } from './title.js'
import type { Tokenizer } from './tokenizer.js'

/** A record at the top of a file. */
export class SampledRow extends TopRow {
  readonly line: number
  readonly start: number
  readonly raw: string
  readonly malformed: boolean
  /** Its width without the empty fields at its end. */
  readonly used: number

  constructor(tokens: Tokenizer, afterBlank: boolean) {
    const cells = tokens.fields.slice(0, Math.min(tokens.width, SAMPLED_CELLS)).map(cell => cell ?? '')
    super(cells, afterBlank, tokens.width)
    this.line = tokens.line
    this.start = tokens.start
    this.raw = tokens.raw
    this.malformed = tokens.malformed
    this.used = tokens.used
  }
}

/** What the top of a file looks like if it has this delimiter. */
export class DelimiterCandidate {
  readonly delimiter: string
  readonly rows: SampledRow[] = []
  /** Which row starts the table. Those above it are a title. */
  readonly top: Top
  /** How well the later rows match that one, from 0 to 1; -1 if the delimiter makes no table. */
  readonly fit: number
  /** Set if a record with too many fields cut the sample short. */
  overflow: CsvError | undefined

  readonly #dialect: Dialect

  constructor(text: string, line: number, delimiter: string, dialect: Dialect) {
    this.delimiter = delimiter
    this.#dialect = dialect
    this.#sample(text, line)
    this.top = this.#findTop()
    this.fit = this.#measureFit()
  }

  get head(): SampledRow | undefined {
    return this.rows[this.top.at]
  }

  get body(): SampledRow[] {
    return this.rows.slice(this.top.at + 1)
  }

  /** Whether rows end with a delimiter that the header lacks. In just a few, it may come from a shifted field. */
  get trails(): boolean {
    const { head, body } = this
    const trailing = body.filter(row => head && row.width > head.width && row.used <= head.width)
    return 2 * trailing.length > body.length
  }

  /** How well a row matches the table's first. */
  match(row: SampledRow): number {
    const head = this.head as SampledRow
    if (row.malformed) return 0
    if (row.width === head.width) return 1
    if (row.used <= head.width && row.width >= Math.max(head.used, 2)) return 0.9
    return row.width > 1 && row.width < head.width ? 0.4 : 0
  }

  #sample(text: string, line: number): void {
    const tokens = tokenizerFor(this.delimiter, this.#dialect, line)
    tokens.push(text)
    try {
      for (let afterBlank = false; this.rows.length < SAMPLE && tokens.read(); ) {
        if (tokens.isComment) continue
        const { blank } = tokens
        if (!blank) this.rows.push(new SampledRow(tokens, afterBlank))
        afterBlank = blank
      }
    } catch (error) {
      if (!(error instanceof CsvError)) throw error
      this.overflow = error
    }
  }

  #findTop(): Top {
    const { header, columns, skipRows } = this.#dialect
    if (skipRows !== undefined) return { at: 0, sure: true }
    if (header) return findTop(this.rows)
    const at = columns ? this.rows.findIndex(row => sameNames(row.cells, columns)) : 0
    const isTitle = at > 0 && this.rows.slice(0, at).every(row => row.filled < (columns?.length ?? 0))
    return { at: isTitle ? at : 0, sure: true }
  }

  #measureFit(): number {
    const { head, body } = this
    const { header, columns } = this.#dialect
    if (!head || head.width < 2 || head.malformed) return -1
    if (!header && columns) {
      const tooFew = head.width < columns.length && !this.#dialect.ragged
      if (tooFew || head.used > columns.length) return -1
    }
    if (!body.length) return this.top.at ? 0 : 1
    return body.reduce((sum, row) => sum + this.match(row), 0) / body.length
  }
}
