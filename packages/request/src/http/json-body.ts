import { callback, final, invalid, messageOf, stringifyJson } from '@batch/core/internal'

export interface JsonBodyOptions<T> {
  /** The body: one JSON array (the default), or one line of JSON for each item. */
  format?: 'json' | 'ndjson'
  /** Makes the value to post from the items, such as `{ events: items }`. For NDJSON, it makes the array of lines. */
  wrap?: (items: T[]) => unknown
}

/** A batch as JSON. */
export interface Encoded<T> {
  /** The items that JSON can hold, with the position of each in the batch, and its text. */
  items: T[]
  positions: number[]
  texts: string[]
  /** The errors of the others, by position. */
  unwritable: Map<number, Error>
}

export function encode<T>(batch: readonly T[]): Encoded<T> {
  const encoded: Encoded<T> = { items: [], positions: [], texts: [], unwritable: new Map() }
  for (const [position, item] of batch.entries()) {
    try {
      encoded.texts.push(stringifyJson(item))
      encoded.items.push(item)
      encoded.positions.push(position)
    } catch (cause) {
      const message = `An item cannot be written as JSON: ${messageOf(cause)}`
      encoded.unwritable.set(position, final(new TypeError(message, { cause })))
    }
  }
  return encoded
}

/** Makes request bodies in one format. */
export class JsonBody<T> {
  readonly contentType: string

  readonly #isLines: boolean
  readonly #wrap: JsonBodyOptions<T>['wrap']

  constructor({ format = 'json', wrap }: JsonBodyOptions<T>) {
    if (format !== 'json' && format !== 'ndjson') invalid('format', "'json' or 'ndjson'", format)
    this.#isLines = format === 'ndjson'
    this.contentType = this.#isLines ? 'application/x-ndjson' : 'application/json'
    this.#wrap = wrap === undefined ? undefined : callback('wrap', wrap)
  }

  async of({ items, texts }: Encoded<T>): Promise<string> {
    if (!this.#wrap) return this.#isLines ? toLines(texts) : `[${texts.join(',')}]`
    // A copy, so that sorting it cannot change the positions that `check` goes by.
    const wrapped = await this.#wrap(items.slice())
    if (wrapped === undefined || wrapped === null) throw misuse('wrap returned nothing to post')
    if (!this.#isLines) return stringifyJson(wrapped)
    if (!Array.isArray(wrapped)) throw misuse("With the format 'ndjson', wrap must return an array of lines")
    return toLines(wrapped.map(line => stringifyJson(line)))
  }
}

const toLines = (texts: string[]): string => texts.map(text => `${text}\n`).join('')

const misuse = (message: string): Error => final(Object.assign(new TypeError(message), { bisect: false }))
