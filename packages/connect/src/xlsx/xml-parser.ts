import { TextDecoder } from 'node:util'
import { SaxesParser } from 'saxes'
import { DEEPEST_MARKUP, LONGEST_MARKUP, overLimit } from './limits.js'

export type Attributes = Record<string, string | undefined>

/** Told of the XML of one part. Names come without their namespace prefix. */
export interface Visitor {
  open?(name: string, attributes: Attributes): void
  text?(text: string): void
  close?(name: string): void
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1)

/** A part is in UTF-8, or in UTF-16 with a byte-order mark. */
function decoderFor([first]: Buffer): TextDecoder {
  return new TextDecoder(first === 0xff ? 'utf-16le' : first === 0xfe ? 'utf-16be' : 'utf-8', { fatal: true })
}

/** Parses the bytes of one part in bounded memory. Saxes alone would gather a text or a tag of any length. */
export class XmlParser {
  readonly #path: string
  readonly #saxes: SaxesParser
  /** For each open tag, its length together with those of the tags around it. */
  readonly #held: number[] = []
  #decoder: TextDecoder | undefined
  #written = 0
  #lastTagEnd = 0

  constructor(path: string, { open, text, close }: Visitor) {
    this.#path = path
    this.#saxes = new SaxesParser({ fileName: path })
    this.#saxes.on('opentag', tag => {
      const { position } = this.#saxes
      if (this.#held.push(this.#heldAt(position)) > DEEPEST_MARKUP)
        throw overLimit(`The XML of ${path}`, DEEPEST_MARKUP, 'levels')
      this.#lastTagEnd = position
      open?.(local(tag.name), tag.attributes as Attributes)
    })
    this.#saxes.on('closetag', tag => {
      this.#held.pop()
      this.#lastTagEnd = this.#saxes.position
      close?.(local(tag.name))
    })
    if (text) this.#saxes.on('text', text)
    if (text) this.#saxes.on('cdata', text)
  }

  write(bytes: Buffer): void {
    const xml = this.#decode(bytes)
    this.#written += xml.length
    this.#saxes.write(xml)
    if (this.#heldAt(this.#written) > LONGEST_MARKUP)
      throw overLimit(`A text, tag or comment in ${this.#path}`, LONGEST_MARKUP, 'characters')
  }

  end(): void {
    this.#saxes.close()
  }

  #heldAt(position: number): number {
    return (this.#held.at(-1) ?? 0) + position - this.#lastTagEnd
  }

  #decode(bytes: Buffer): string {
    this.#decoder ??= decoderFor(bytes)
    try {
      return this.#decoder.decode(bytes, { stream: true })
    } catch (cause) {
      throw new Error(`The workbook is damaged: ${this.#path} is not ${this.#decoder.encoding}`, { cause })
    }
  }
}
