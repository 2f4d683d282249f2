import { uniqueNames } from './column-names.js'
import { CsvError } from './errors.js'
import { findLayout, type Layout, sameNames } from './layout.js'
import type { Dialect } from './options.js'
import { type Fields, rowMaker } from './row-maker.js'
import { countLineEnds, Tokenizer } from './tokenizer.js'

/** What a record is. `'bad'` ones have a `reason`. */
export type Kind = 'row' | 'header' | 'blank' | 'bad'

/** Reads text as a table: finds its layout and header, and judges each record. */
export class Table {
  /** Stands at the record that `read` last judged. */
  tokens: Tokenizer = new Tokenizer(',', '')
  layout: Layout | undefined
  reason = ''
  /** Makes a record's fields into an object, or an array where the columns have no names. */
  toRow: (fields: Fields) => unknown = fields => fields.slice(0, this.#width)

  readonly #dialect: Dialect
  readonly #bytesOf: (text: string) => number
  /** The text so far, until the layout is known, and how much of it has been tried. */
  #head = ''
  #tried = 0
  #triedLines = 0
  #width = 0
  #ended = false

  constructor(dialect: Dialect, bytesOf: (text: string) => number = Buffer.byteLength) {
    this.#dialect = dialect
    this.#bytesOf = bytesOf
  }

  /** The line on which the next text will start. */
  get comingLine(): number {
    const { nextLine, text, next } = this.tokens
    return nextLine + countLineEnds(this.#head + text.slice(next))
  }

  /** Takes whole lines. With `last`, no more come. */
  push(text: string, last: boolean): void {
    this.#ended = last
    if (this.layout) this.tokens.push(text)
    else this.#findLayout(text)
  }

  /** Settles the layout on the text so far, since a fault keeps the rest away. Says whether that freed records. */
  settle(): boolean {
    if (this.layout) return false
    try {
      this.#adopt(findLayout(this.#head, this.#dialect, true))
    } catch {
      // The fault is the better news.
    }
    return !!this.layout
  }

  /** Moves to the next record. Undefined if the text has no further whole one. */
  read(): Kind | undefined {
    const { tokens } = this
    if (!tokens.read()) return this.#checkRest()
    const { maxRecordBytes } = this.#dialect
    if ((tokens.end - tokens.start) * 3 > maxRecordBytes && this.#bytesOf(tokens.raw) > maxRecordBytes) {
      throw this.tooLong(tokens.line)
    }
    if (tokens.blank) return 'blank'
    if (!this.#width && this.#begin()) return 'header'
    if (tokens.width === this.#width && !tokens.malformed) return 'row'
    this.reason = tokens.malformed
      ? 'has text after a closing quote'
      : `has ${tokens.width} field${tokens.width > 1 ? 's' : ''}, not ${this.#width}`
    return 'bad'
  }

  tooLong(line: number): CsvError {
    const { maxRecordBytes } = this.#dialect
    const { openQuoteLine } = this.tokens
    const reason = openQuoteLine ? 'opens a quote that does not close within' : 'starts a record of more than'
    return new CsvError(openQuoteLine || line, `${reason} ${maxRecordBytes} bytes`, 'maxRecordBytes')
  }

  #checkRest(): undefined {
    const { openQuoteLine, text, next } = this.tokens
    if (text.length - next > this.#dialect.maxRecordBytes + 2) throw this.tooLong(openQuoteLine)
    if (openQuoteLine && this.#ended)
      throw new CsvError(openQuoteLine, 'opens a quote that never closes', 'quote')
  }

  // The text is tried at the same line ends wherever the chunks were cut, so that the answer is the same too.
  #findLayout(text: string): void {
    const dialect = this.#dialect
    const offset = this.#head.length
    this.#head += text
    for (const lineEnd = /\r\n?|\n/g; !this.layout && lineEnd.test(text); ) {
      const [lines, end] = [++this.#triedLines - (dialect.skipRows ?? 0), offset + lineEnd.lastIndex]
      if (lines <= 0) this.#tried = end
      else if (lines <= 16 || !(lines & (lines - 1)) || end - this.#tried > dialect.maxRecordBytes) {
        this.layout = findLayout(
          this.#head.slice(0, end),
          dialect,
          end - this.#tried > dialect.maxRecordBytes,
        )
      }
    }
    if (this.layout || this.#ended) this.#adopt(this.layout ?? findLayout(this.#head, dialect, true))
  }

  #adopt(layout: Layout | undefined): void {
    if (!layout) return
    this.layout = layout
    this.tokens = new Tokenizer(layout.delimiter, this.#dialect.quote, this.#dialect.nullOnEmpty, layout.line)
    this.tokens.push(this.#head.slice(layout.start))
    this.#head = ''
  }

  /** Takes the columns from the first record, and says whether that is a header. */
  #begin(): boolean {
    const { header, columns, quote } = this.#dialect
    const { fields, width, line, raw, malformed } = this.tokens
    const cells = fields.slice(0, width)
    if (raw.includes('\0'))
      throw new CsvError(line, 'holds NUL bytes, so this is no text that can be read', 'encoding')
    if (header && malformed)
      throw new CsvError(line, 'is the header, and has text after a closing quote', 'quote')
    this.#width = columns?.length ?? width
    const isQuoted = (name: string): boolean =>
      !!quote && raw.includes(quote + name.replaceAll(quote, quote + quote) + quote)
    const names =
      columns ??
      (header ? cells.map(name => (name && isQuoted(name) ? name : (name ?? '').trim())) : undefined)
    if (names) this.toRow = rowMaker(uniqueNames(names))
    return header || (!!columns && sameNames(cells, columns))
  }
}
