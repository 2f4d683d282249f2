import type { CsvError } from '@batch/csv'
import type { Block } from '../../load/loader.js'
import type { CsvRecord } from './options.js'

type Fields = (string | null)[]

/** A number of plain rows, the fields of one other row, or why the record is no row. */
type Content = { plainRows: number; delimiter: string } | { fields: Fields } | { fault: CsvError }

/** In a plain row, quotes stand only around whole fields, so a delimiter is within them after an odd number. */
export function plainFields(raw: string, delimiter: string): Fields {
  const parts = raw.split(delimiter)
  const fields: Fields = []
  for (let at = 0; at < parts.length; at++) {
    let field = parts[at] as string
    if (field.startsWith('"')) {
      while (field.split('"').length % 2 === 0) field += delimiter + parts[++at]
      fields.push(field.slice(1, -1).replaceAll('""', '"'))
    } else fields.push(field || null)
  }
  return fields
}

/** One record, or a bundle of plain rows on consecutive lines. Users are given only single ones. */
export class Records implements CsvRecord, Block {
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

  get fault(): CsvError | undefined {
    return 'fault' in this.#content ? this.#content.fault : undefined
  }

  get csv(): Buffer | undefined {
    if (!('plainRows' in this.#content)) return undefined
    return Buffer.from(`${this.raw.includes('\r') ? this.raw.replaceAll('\r\n', '\n') : this.raw}\n`)
  }

  rows(): Fields[] {
    const content = this.#content
    if ('plainRows' in content) return this.#lines().map(raw => plainFields(raw, content.delimiter))
    return 'fields' in content ? [content.fields] : []
  }

  slice(from: number, to: number): Records {
    if (to - from === this.count) return this
    const raw = this.#lines().slice(from, to).join('\n')
    return new Records(this.line + from, raw, { ...this.#content, plainRows: to - from })
  }

  open(): Records[] {
    if (this.count === 1) return [this]
    const single = { ...this.#content, plainRows: 1 }
    return this.#lines().map((raw, at) => new Records(this.line + at, raw, single))
  }

  #lines(): string[] {
    return this.raw.split(this.raw.includes('\r') ? /\r?\n/ : '\n')
  }
}
