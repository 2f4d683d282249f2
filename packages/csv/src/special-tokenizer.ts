import type { Dialect } from './options.js'
import { countLineEnds, Tokenizer } from './tokenizer.js'

/** MySQL's escapes. After a backslash, any other character stands for itself. */
const ESCAPES: Record<string, string> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' }

const isLineEnd = (char: string | undefined): boolean => char === undefined || char === '\n' || char === '\r'

/** Reads comment lines and backslash escapes, so that the plain tokenizer need not look for them. */
class SpecialTokenizer extends Tokenizer {
  readonly #delimiter: string
  readonly #dialect: Dialect

  constructor(delimiter: string, dialect: Dialect, firstLine: number) {
    super(delimiter, dialect, firstLine)
    this.#delimiter = delimiter
    this.#dialect = dialect
  }

  override push(text: string): void {
    super.push(text)
    const { backslashEscapes, quote } = this.#dialect
    if (backslashEscapes && text.includes(quote)) this.openQuoteLine = 0
  }

  override read(): boolean {
    const { comment, backslashEscapes } = this.#dialect
    if (!this.reachRecord()) return false
    this.isComment = !!comment && this.text.startsWith(comment, this.next)
    if (this.isComment) return this.#readComment()
    return backslashEscapes ? this.#readEscaped() : super.read()
  }

  #readComment(): boolean {
    let end = this.next
    while (!isLineEnd(this.text[end])) end++
    return this.#finish(end, 0, false)
  }

  #readEscaped(): boolean {
    const { text, fields } = this
    const { quote, nullOnEmpty, maxFields } = this.#dialect
    let width = 0
    let malformed = false
    for (let at = this.next; ; at++) {
      const from = at
      if (text[at] === quote) {
        const close = this.#closingQuote(at + 1)
        if (close < 0) {
          this.openQuoteLine = this.nextLine + countLineEnds(text.slice(this.next, from))
          return false
        }
        fields[width++] = this.#unescape(text.slice(from + 1, close), quote)
        at = this.#fieldEnd(close + 1)
        malformed ||= !!text.slice(close + 1, at).trim()
      } else {
        at = this.#fieldEnd(at)
        const written = text.slice(from, at)
        const isNull = written === '\\N' || (nullOnEmpty && !written)
        fields[width++] = isNull ? null : this.#unescape(written, '')
      }
      // The text ends with an escaped line end, so the record goes on in the next.
      if (at === text.length && isLineEnd(text.at(-1))) return false
      if (width > maxFields) throw this.tooWide()
      if (isLineEnd(text[at])) return this.#finish(at, width, malformed)
    }
  }

  #closingQuote(from: number): number {
    const { text } = this
    const { quote } = this.#dialect
    for (let at = from; at < text.length; at++) {
      if (text[at] === '\\' || (text[at] === quote && text[at + 1] === quote)) at++
      else if (text[at] === quote) return at
    }
    return -1
  }

  #fieldEnd(from: number): number {
    const { text } = this
    let at = from
    while (text[at] !== this.#delimiter && !isLineEnd(text[at])) {
      if (text[at] === '\\') at += text.startsWith('\r\n', at + 1) ? 2 : 1
      at++
    }
    return Math.min(at, text.length)
  }

  #unescape(written: string, quote: string): string {
    let value = ''
    let from = 0
    for (let at = 0; at < written.length - 1; at++) {
      if (written[at] !== '\\' && written[at] !== quote) continue
      const char = written[at + 1] as string
      value += written.slice(from, at) + (ESCAPES[char] ?? char)
      from = ++at + 1
    }
    return value + written.slice(from)
  }

  #finish(end: number, width: number, malformed: boolean): true {
    this.width = width
    this.malformed = malformed
    this.start = this.next
    this.end = end
    this.next = Math.min(end + (this.text.startsWith('\r\n', end) ? 2 : 1), this.text.length)
    this.line = this.nextLine
    this.nextLine += countLineEnds(this.raw) + 1
    return true
  }
}

export function tokenizerFor(delimiter: string, dialect: Dialect, firstLine: number): Tokenizer {
  const Kind = dialect.comment || dialect.backslashEscapes ? SpecialTokenizer : Tokenizer
  return new Kind(delimiter, dialect, firstLine)
}
