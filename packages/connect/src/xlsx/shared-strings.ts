import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** A page ends at this many strings or characters. */
const PAGE = { strings: 128, characters: 32_768 }
/** Characters of the first pages, which stay in memory. The commonest strings tend to come early. */
const MOST_KEPT = 2 ** 20
/** How many of the later pages stay in memory once they were read. */
const MOST_CACHED = 256

/** The strings that a workbook's cells refer to by number. There may be one per cell, so most wait in a file. */
export class SharedStrings {
  /** The number of each page's first string. The last page is the one being filled. */
  readonly #firsts = [0]
  readonly #kept: string[][] = []
  /** Where each later page starts in the file, and where the last one ends. */
  readonly #offsets = [0]
  readonly #cache = new Map<number, string[]>()
  #filling: string[] = []
  #fillingLength = 0
  #keptLength = 0
  #file: number | undefined

  add(text: string): void {
    this.#fillingLength += text.length
    if (this.#filling.push(text) < PAGE.strings && this.#fillingLength < PAGE.characters) return
    const json = JSON.stringify(this.#filling)
    this.#firsts.push((this.#firsts.at(-1) as number) + this.#filling.length)
    this.#filling = []
    this.#fillingLength = 0
    this.#keptLength += json.length
    // Parsed anew, since a piece of a string keeps all the XML around it alive.
    if (this.#keptLength <= MOST_KEPT) this.#kept.push(JSON.parse(json))
    else this.#spill(Buffer.from(json))
  }

  get(index: number): string | undefined {
    const page = this.#pageOf(index)
    const isLast = page === this.#firsts.length - 1
    const strings = isLast ? this.#filling : (this.#kept[page] ?? this.#load(page - this.#kept.length))
    return strings[index - (this.#firsts[page] as number)]
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file)
  }

  #pageOf(index: number): number {
    let low = 0
    let high = this.#firsts.length - 1
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if ((this.#firsts[middle] as number) <= index) low = middle
      else high = middle - 1
    }
    return low
  }

  #spill(bytes: Buffer): void {
    if (this.#file === undefined) {
      const path = join(tmpdir(), `batch-xlsx-${randomUUID()}`)
      this.#file = openSync(path, 'wx+', 0o600)
      unlinkSync(path)
    }
    writeFileSync(this.#file, bytes)
    this.#offsets.push((this.#offsets.at(-1) as number) + bytes.length)
  }

  #load(page: number): string[] {
    let strings = this.#cache.get(page)
    if (strings) return strings
    const [start, end] = this.#offsets.slice(page, page + 2) as [number, number]
    const bytes = Buffer.allocUnsafe(end - start)
    readSync(this.#file as number, bytes, 0, bytes.length, start)
    strings = JSON.parse(bytes.toString()) as string[]
    if (this.#cache.size >= MOST_CACHED) this.#cache.delete(this.#cache.keys().next().value as number)
    this.#cache.set(page, strings)
    return strings
  }
}
