import { CsvError } from './errors.js'
import type { Dialect } from './options.js'

const CR = 13
const SPACE = 32
const BYTE_ORDER_MARK = 0xfeff

/** Where `search` next stands, or the end of the text. */
function find(text: string, search: string, from: number): number {
  const at = text.indexOf(search, from)
  return at < 0 ? text.length : at
}

/** Faster than `replaceAll` on short text. */
function undouble(value: string, quote: string): string {
  let text = ''
  let from = 0
  for (let at = value.indexOf(quote); at >= 0; at = value.indexOf(quote, from)) {
    text += value.slice(from, at + 1)
    from = at + 2
  }
  return text + value.slice(from)
}

export function countLineEnds(text: string): number {
  let count = 0
  for (const pattern = /\r\n?|\n/g; pattern.test(text); ) count++
  return count
}

/** Cuts text into records and fields. It is given whole lines, but for the last. */
export class Tokenizer {
  /** The record that `read` last found: its first `width` fields count, and are overwritten by the next. */
  fields: (string | null)[] = []
  width = 0
  /** The line where it starts. */
  line = 0
  /** Whether it has text after a closing quote. */
  malformed = false
  /** Whether it is a comment line, which has no fields. */
  isComment = false
  /** Where it starts in `text`, where its line end starts, and where the next record does. */
  start = 0
  end = 0
  next = 0
  nextLine: number
  text = ''
  /** The line of a quote that is open at the end of the text, else 0. */
  openQuoteLine = 0

  readonly #delimiter: string
  readonly #quote: string
  readonly #delimiterCode: number
  readonly #quoteCode: number
  readonly #empty: '' | null
  readonly #maxFields: number
  // The next of each in the text. They are kept, since searching again for one that is rare would be quadratic.
  #lf = -1
  #cr = -1
  #separator = -1
  #nextQuote = -1

  constructor(delimiter: string, { quote, nullOnEmpty, maxFields }: Dialect, firstLine = 1) {
    this.#maxFields = maxFields
    this.#delimiter = delimiter
    this.#delimiterCode = delimiter.charCodeAt(0)
    this.#quote = quote
    this.#quoteCode = quote.charCodeAt(0) | 0
    this.#empty = nullOnEmpty ? null : ''
    this.nextLine = firstLine
  }

  get raw(): string {
    return this.text.slice(this.start, this.end)
  }

  /** Whether the record is a blank line, or a spreadsheet's empty row. */
  get blank(): boolean {
    if (this.fields[0] && this.text.charCodeAt(this.start) > SPACE) return false
    // 0x1a ends some files from Windows.
    for (const char of this.raw) if (char !== this.#delimiter && !' \t\x1a'.includes(char)) return false
    return true
  }

  /** The record's width without the empty fields at its end. */
  get used(): number {
    let used = this.width
    while (used && !this.fields[used - 1]?.trim()) used--
    return used
  }

  push(text: string): void {
    this.text = this.text.slice(this.next) + text
    this.next = 0
    // A young array, since V8 keeps a record of each new string that is put into an old one.
    this.fields = this.fields.slice()
    this.#lf = this.#cr = this.#separator = this.#nextQuote = -1
    // Only an odd run of quotes can close a field. Until one comes, reading the record again would be waste.
    if (this.openQuoteLine && text.replaceAll(this.#quote.repeat(2), '').includes(this.#quote))
      this.openQuoteLine = 0
  }

  /** Moves to the next record. False if the text has no further whole one. */
  read(): boolean {
    const { text, fields } = this
    const delimiter = this.#delimiter
    const quote = this.#quote
    const quoteCode = this.#quoteCode
    const delimiterCode = this.#delimiterCode
    const maxFields = this.#maxFields
    if (!this.reachRecord()) return false
    let at = this.next
    let lineEnd = this.#lineEnd(at)
    if (this.#nextQuote < at) this.#nextQuote = quote ? find(text, quote, at) : text.length
    const hasQuote = this.#nextQuote < lineEnd
    let separator = this.#separator
    let line = this.nextLine
    let width = 0
    let malformed = false

    for (; ; at++) {
      if (hasQuote && at < lineEnd && text.charCodeAt(at) === quoteCode) {
        const open = at + 1
        let escaped = false
        let after: number
        for (at = open; ; at++) {
          at = text.indexOf(quote, at) + 1
          if (!at) {
            this.openQuoteLine = line
            return false
          }
          after = at === lineEnd || at === text.length ? -1 : text.charCodeAt(at)
          if (after !== quoteCode) break
          escaped = true
        }
        const value = text.slice(open, at - 1)
        fields[width++] = escaped ? undouble(value, quote) : value
        for (; lineEnd < at; line++) lineEnd = this.#lineEnd(this.#pastLineEnd(lineEnd))
        if (after !== delimiterCode && at < lineEnd) {
          const stop = Math.min(find(text, delimiter, at), lineEnd)
          malformed ||= !!text.slice(at, stop).trim()
          at = stop
        }
      } else {
        if (hasQuote && at < lineEnd && text.charCodeAt(at) === SPACE) {
          const open = this.#pastPadding(at, lineEnd)
          if (open > at) {
            at = open - 1
            continue
          }
        }
        if (separator < at) separator = find(text, delimiter, at)
        const stop = Math.min(separator, lineEnd)
        fields[width++] = stop > at ? text.slice(at, stop) : this.#empty
        at = stop
      }
      if (at === lineEnd) break
      if (width >= maxFields) throw this.tooWide()
    }

    this.#separator = separator
    this.width = width
    this.malformed = malformed
    this.line = this.nextLine
    this.nextLine = line + 1
    this.start = this.next
    this.end = lineEnd
    this.next = this.#pastLineEnd(lineEnd)
    return true
  }

  /** Takes the text up to `next`, which is one line that ends in LF or CRLF, as a record whose fields nobody needs. */
  passLine(next: number): void {
    this.line = this.nextLine++
    this.start = this.next
    this.end = this.text.charCodeAt(next - 2) === CR ? next - 2 : next - 1
    this.next = next
  }

  /** Whether a record may start at `next`. Passes a byte-order mark there, which joining files leaves. */
  protected reachRecord(): boolean {
    if (this.next >= this.text.length || this.openQuoteLine) return false
    while (this.text.charCodeAt(this.next) === BYTE_ORDER_MARK) this.next++
    return this.next < this.text.length
  }

  protected tooWide(): CsvError {
    return new CsvError(this.nextLine, `has more than ${this.#maxFields} fields`, 'maxRecordBytes')
  }

  /** Skips the spaces before a field that is wholly quoted on this line. Other spaces are text. */
  #pastPadding(from: number, lineEnd: number): number {
    const { text } = this
    const quote = this.#quote
    if (this.#delimiterCode === SPACE) return from
    let open = from
    while (text.charCodeAt(open) === SPACE) open++
    if (text[open] !== quote) return from
    let at = find(text, quote, open + 1)
    while (text[at + 1] === quote) at = find(text, quote, at + 2)
    if (at >= lineEnd) return from
    do at++
    while (text.charCodeAt(at) === SPACE)
    return at === lineEnd || text[at] === this.#delimiter ? open : from
  }

  #lineEnd(from: number): number {
    if (this.#lf < from) this.#lf = find(this.text, '\n', from)
    if (this.#cr < from) this.#cr = find(this.text, '\r', from)
    return Math.min(this.#lf, this.#cr)
  }

  /** For the line end that `#lineEnd` last found. */
  #pastLineEnd(at: number): number {
    return Math.min(this.#lf === at + 1 ? at + 2 : at + 1, this.text.length)
  }
}
