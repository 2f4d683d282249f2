import { randomUUID } from 'node:crypto'
import { createWriteStream } from 'node:fs'
import { rename, rm } from 'node:fs/promises'
import { PassThrough, type Readable, type Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import yazl from 'yazl'
import { fixedParts, SHEET_END, SHEET_PATH, SHEET_START } from './fixed-parts.js'

export type Destination = string | URL | Writable

/** A workbook that is being written. A file appears under its name only when it is whole. */
export class Output {
  readonly #rows = new PassThrough()
  readonly #zipped: Readable
  /** Settles when the destination has everything, or has failed. */
  readonly #written: Promise<void>
  readonly #file: { draft: string; path: string } | undefined
  readonly #waiting = new Set<(error: unknown) => void>()
  #error: unknown

  constructor(destination: Destination, sheet: string) {
    const target = destination instanceof URL ? fileURLToPath(destination) : destination
    this.#file =
      typeof target === 'string'
        ? { path: target, draft: `${target}.${randomUUID().slice(0, 8)}.tmp` }
        : undefined

    const zip = new yazl.ZipFile()
    for (const [path, xml] of fixedParts(sheet)) zip.addBuffer(Buffer.from(xml), path)
    zip.addReadStream(this.#rows, SHEET_PATH)
    zip.end()
    this.#zipped = zip.outputStream as Readable
    zip.on('error', error => this.#zipped.destroy(error))
    this.#written = pipeline(
      this.#zipped,
      this.#file ? createWriteStream(this.#file.draft) : (target as Writable),
    )
    // Whoever writes or ends next hears of it.
    this.#written.catch(error => {
      this.#error = error
      for (const reject of this.#waiting) reject(error)
    })
    this.#rows.write(SHEET_START)
  }

  /** Resolves when there is room for more. */
  write(xml: string): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#error) throw this.#error
      this.#waiting.add(reject)
      this.#rows.write(xml, () => {
        this.#waiting.delete(reject)
        resolve()
      })
    })
  }

  async end(): Promise<void> {
    this.#rows.end(SHEET_END)
    await this.#written
    if (this.#file) await rename(this.#file.draft, this.#file.path)
  }

  async discard(error: Error | null): Promise<void> {
    this.#zipped.destroy(error ?? undefined)
    await this.#written.catch(() => {})
    if (this.#file) await rm(this.#file.draft, { force: true })
  }
}
