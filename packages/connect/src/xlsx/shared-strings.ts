import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const PAGE = 128
/** Characters of the first pages, which stay in memory. The commonest strings tend to come early. */
const MOST_KEPT = 2 ** 20
const MOST_CACHED = 256

/** The strings that a workbook's cells refer to by number. There may be one per cell, so most wait in a file. */
export class SharedStrings {
  readonly #kept: string[][] = []
  /** Where each later page starts in the file, and where the last one ends. */
  readonly #offsets = [0]
  readonly #cache = new Map<number, string[]>()
  #filling: string[] = []
  #keptLength = 0
  #file: number | undefined

  add(text: string): void {
    if (this.#filling.push(text) < PAGE) return
    const json = JSON.stringify(this.#filling)
    this.#filling = []
    this.#keptLength += json.length
    // Parsed anew, since a piece of a string keeps all the XML around it alive.
    if (this.#keptLength <= MOST_KEPT) this.#kept.push(JSON.parse(json))
    else this.#spill(Buffer.from(json))
  }

  get(index: number): string | undefined {
    const page = Math.floor(index / PAGE)
    const spilled = page - this.#kept.length
    const count = this.#offsets.length - 1
    const strings =
      spilled < 0
        ? this.#kept[page]
        : spilled < count
          ? this.#load(spilled)
          : spilled === count
            ? this.#filling
            : undefined
    return strings?.[index % PAGE]
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file)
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
