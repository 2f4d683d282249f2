import { sameNames, uniqueNames } from './column-names.js'
import { CsvError, type OnDoubt } from './errors.js'
import { findLayout, type Layout, refuseNotes } from './layout.js'
import type { Dialect } from './options.js'
import { RepeatedHeader } from './repeated-header.js'
import { type Fields, rowMaker } from './row-maker.js'
import { tokenizerFor } from './special-tokenizer.js'
import { countLineEnds, type Tokenizer } from './tokenizer.js'

/** What a record is. `'bad'` ones have a `reason`, and comments count as `'blank'`. */
export type Kind = 'row' | 'header' | 'blank' | 'bad'

/** Reads text as a table: finds its layout and header, and judges each record. */
export class Table {
  /** Stands at the record that `read` last judged. */
  tokens: Tokenizer
  layout: Layout | undefined
  /** What the text was decoded from, as far as that is known. Whoever pushes text may set it. */
  encoding = 'utf-8'
  reason = ''
  /** The option that would likely read the bad record. */
  remedy: string | undefined
  /** The columns' names, once they are known, without those that only a delimiter at the header's end has made. */
  names: readonly string[] | undefined
  /** Makes a record's fields into an object, or an array where the columns have no names. */
  toRow: (fields: Fields) => unknown = fields => fields.slice(0, this.#width || this.tokens.width)
  /** Called once for each kind of doubt. */
  onDoubt: OnDoubt | undefined

  readonly #dialect: Dialect
  /** The text so far, until the layout is known, and how much of it has been tried. */
  #head = ''
  #tried = 0
  #triedLines = 0
  #width = 0
  /** The width without the columns that only a delimiter at the header's end has made. */
  #namedWidth = 0
  #trails: boolean | undefined
  #ended = false
  #plainRow: RegExp | undefined
  #repeatedHeader: RepeatedHeader | undefined
  #headerStartsWithHash = false
  readonly #doubts = new Set<string>()

  constructor(dialect: Dialect) {
    this.#dialect = dialect
    this.tokens = tokenizerFor(',', dialect, 1)
    this.names = dialect.columns && uniqueNames(dialect.columns)
    if (this.names) this.toRow = rowMaker(this.names)
  }

  /** How many fields a row has. 0 until the first record has been read. */
  get width(): number {
    return this.#width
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
    if ((tokens.end - tokens.start) * 3 > maxRecordBytes && Buffer.byteLength(tokens.raw) > maxRecordBytes) {
      throw this.tooLong(tokens.line)
    }
    if (tokens.isComment) return this.#judgeComment()
    if (tokens.blank) return this.#judgeBlank()
    if (!this.#width && this.#begin()) return 'header'
    const repeats = this.#repeatedHeader?.check(tokens.fields)
    if (repeats) this.#doubt(repeats, '')
    if (tokens.width !== this.#width || tokens.malformed) return this.#judgeMisfit()
    this.#trails ??= false
    return 'row'
  }

  /**
   * Moves past the next record without making its fields, if it is plainly a good row on one line. Of `tokens`, only
   * the places then hold. Otherwise returns false, and `read` must judge the record.
   */
  passRow(): boolean {
    const { tokens } = this
    const pattern = this.#plainRow
    if (!pattern || this.#trails === undefined || tokens.openQuoteLine) return false
    pattern.lastIndex = tokens.next
    if (!pattern.test(tokens.text)) return false
    if ((pattern.lastIndex - tokens.next) * 3 > this.#dialect.maxRecordBytes) return false
    tokens.passLine(pattern.lastIndex)
    return true
  }

  tooLong(line: number): CsvError {
    const { maxRecordBytes } = this.#dialect
    const { openQuoteLine } = this.tokens
    const reason = openQuoteLine ? 'opens a quote that does not close within' : 'starts a record of more than'
    return new CsvError(openQuoteLine || line, `${reason} ${maxRecordBytes} bytes`, 'maxRecordBytes')
  }

  #doubt(reason: string, option: string): void {
    if (!this.#doubts.has(reason)) this.onDoubt?.(this.tokens.line, reason, option)
    this.#doubts.add(reason)
  }

  /** A row may start as comments do, as in `#1,Ada`. */
  #judgeComment(): Kind {
    const text = this.tokens.raw.slice(this.#dialect.comment?.trimEnd().length)
    if (
      this.#width > 1 &&
      /^\S/.test(text) &&
      text.split(this.layout?.delimiter ?? ',').length === this.#width
    )
      this.#doubt('is skipped as a comment, though it has the fields of a row', 'comment')
    return 'blank'
  }

  #judgeBlank(): Kind {
    const { keepBlankRows, header } = this.#dialect
    const kept = keepBlankRows && (this.#width || !header) && this.tokens.raw !== '\x1a'
    return kept ? this.#fillUp() : 'blank'
  }

  #judgeMisfit(): Kind {
    const { width, used, malformed, raw } = this.tokens
    const losesNothing = !malformed && used <= this.#width
    if (losesNothing) {
      // Where no rows were sampled, the first shows whether they end with a delimiter.
      this.#trails ??= width > this.#width
      const harmless = width > this.#width ? this.#trails : width >= this.#namedWidth
      if (harmless || this.#dialect.ragged) return this.#fillUp()
    }
    this.reason = malformed
      ? 'has text after a closing quote'
      : `has ${width} field${width > 1 ? 's' : ''}, not ${this.#width}`
    if (raw.startsWith('#') && !this.#dialect.comment)
      this.remedy = this.#headerStartsWithHash ? 'skipRows' : 'comment'
    else if (this.#looksEscaped(raw)) this.remedy = 'backslashEscapes'
    else if (malformed) this.remedy = 'quote'
    else if (this.#hasRowName()) {
      this.reason += ': the header may have no name for the first, as when R writes row names'
      this.remedy = 'columns'
    } else if (losesNothing) this.remedy = 'ragged'
    else this.remedy = this.#width === 1 ? 'delimiter' : undefined
    return 'bad'
  }

  #hasRowName(): boolean {
    const { width, raw } = this.tokens
    const { columns, quote } = this.#dialect
    // Under a single name, a second field that is not R's is likelier a decimal comma.
    const isLikely = this.#width > 1 || raw[0] === quote
    return !!this.layout?.hasRowNames && !columns && width === this.#width + 1 && isLikely
  }

  #fillUp(): Kind {
    const { fields, width } = this.tokens
    const { columns, nullOnEmpty } = this.#dialect
    const full = columns?.length ?? this.#width
    for (let at = width; at < full; at++) fields[at] = nullOnEmpty ? null : ''
    return 'row'
  }

  #looksEscaped(raw: string): boolean {
    const { backslashEscapes, quote } = this.#dialect
    const escapes = [quote, this.layout?.delimiter].some(char => char && raw.includes(`\\${char}`))
    return !backslashEscapes && (escapes || raw.endsWith('\\'))
  }

  #checkRest(): undefined {
    const { openQuoteLine, text, next } = this.tokens
    if (text.length - next > this.#dialect.maxRecordBytes + 2) throw this.tooLong(openQuoteLine)
    if (!this.#ended || next >= text.length) return
    if (!openQuoteLine)
      throw new CsvError(this.tokens.nextLine, 'ends with an escaped line end', 'backslashEscapes')
    const likelier = this.#looksEscaped(text.slice(next)) ? 'backslashEscapes' : 'quote'
    throw new CsvError(openQuoteLine, 'opens a quote that never closes', likelier)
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
    refuseNotes(this.#head, layout, this.#dialect)
    this.layout = layout
    this.tokens = tokenizerFor(layout.delimiter, this.#dialect, layout.line)
    this.#trails = layout.trails
    this.tokens.push(this.#head.slice(layout.start))
    this.#head = ''
  }

  /** Takes the columns from the first record, and says whether that is a header. */
  #begin(): boolean {
    const { header, assumesHeader, columns, quote } = this.#dialect
    const { fields, width, used, line, raw, malformed } = this.tokens
    const cells = fields.slice(0, width)
    if (raw.includes('\0'))
      throw new CsvError(line, 'holds NUL bytes, so this is no text that can be read', 'encoding')
    if (header && malformed) {
      const option = raw.includes(`${quote} ${quote}`) ? 'delimiter' : 'quote'
      throw new CsvError(line, 'is the header, and has text after a closing quote', option)
    }
    if (assumesHeader && this.layout?.mayLackHeader)
      this.#doubt('is taken for the header, but looks like a row', 'header')
    const isHeader = header || (!!columns && sameNames(cells, columns))
    const names = isHeader ? cells.slice(0, used || width) : columns
    this.#repeatedHeader = names && new RepeatedHeader(names)
    this.#headerStartsWithHash = isHeader && raw.startsWith('#')
    this.#width = columns?.length ?? width
    this.#plainRow = plainRowPattern(
      this.layout?.delimiter ?? ',',
      this.#width,
      this.#repeatedHeader?.starts ?? [],
      this.#dialect,
    )
    const isQuoted = (name: string): boolean =>
      !!quote && raw.includes(quote + name.replaceAll(quote, quote + quote) + quote)
    this.#namedWidth = header && !columns ? used || width : this.#width
    if (header && !columns)
      this.#name(cells.map(name => (name && isQuoted(name) ? name : (name ?? '').trim())))
    return isHeader
  }

  #name(written: string[]): void {
    const names = uniqueNames(written)
    const whole = rowMaker(names)
    this.toRow = whole
    this.names = names.slice(0, this.#namedWidth)
    if (this.#namedWidth === names.length) return
    const named = rowMaker(this.names)
    this.toRow = fields => (this.tokens.width > this.#namedWidth ? whole : named)(fields)
  }
}

/** These two bound the stack that a match may take. Anything bigger is left to the tokenizer. */
const MOST_FIELDS = 1000
const MOST_INNER_QUOTES = 200

const literal = (text: string): string =>
  text.replace(/\W/g, char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)

/**
 * Matches a line that is beyond doubt a row of this width: it is not blank, starts with no byte-order mark and none
 * of these names, and has quotes only around whole fields. Undefined for a dialect in which that takes more to tell.
 */
function plainRowPattern(
  delimiter: string,
  width: number,
  names: readonly string[],
  dialect: Dialect,
): RegExp | undefined {
  const { quote, comment, backslashEscapes } = dialect
  if (!quote || comment || backslashEscapes || width > MOST_FIELDS) return undefined
  const [d, q] = [literal(delimiter), literal(quote)]
  const inner = `[^${q}\\r\\n]*`
  const field = `(?:${q}${inner}(?:${q}${q}${inner}){0,${MOST_INNER_QUOTES}}${q}|[^${d}${q}\\r\\n]*)`
  const blank = `[${d} \\t\\x1a]*[\\r\\n]`
  const name = names.length ? `|${q}?(?:${names.map(literal).join('|')})[${q}${d} \\r\\n]` : ''
  return new RegExp(`(?!${blank}|\\ufeff${name})${field}(?:${d}${field}){${width - 1}}\\r?\\n`, 'y')
}
