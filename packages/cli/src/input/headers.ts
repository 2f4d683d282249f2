import { EXIT, Fatal } from '../process/exit.js'
import { endOfText, type InputFile, type Span, slice } from '../records/span.js'

/** The first file's header stands for all. That of a later file is skipped, and must be the same but for quotes. */
export class HeaderCheck {
  /** False where nothing is quoted. */
  readonly #quote: string | false
  #first: { file: InputFile | undefined; text: string } | undefined
  #lastChecked: InputFile | undefined

  constructor(quote: string | false) {
    this.#quote = quote
  }

  skipRepeated(spans: Span[]): Span[] {
    const at = spans.findIndex(span => !span.skipped)
    const span = spans[at]
    if (!span || span.file === this.#lastChecked) return spans
    this.#lastChecked = span.file
    const header = slice(span, 0, 1)
    const given = header.buffer.toString('utf8', header.start, endOfText(header))
    const text = this.#quote ? given.replaceAll(this.#quote, '') : given
    this.#first ??= { file: span.file, text }
    if (span.file === this.#first.file) return spans
    if (text !== this.#first.text) {
      const [was, is] = [this.#first.text, text].map(each => JSON.stringify(each.slice(0, 200)))
      throw new Fatal(
        EXIT.io,
        `${span.file?.name} has the header ${is}, but ${this.#first.file?.name} has ${was}`,
      )
    }
    return spans.toSpliced(at, 1, { ...header, skipped: true }, ...(span.count > 1 ? [slice(span, 1)] : []))
  }
}
