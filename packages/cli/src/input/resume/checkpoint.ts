import { existsSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { EXIT, Fatal, ioError } from '../../report/exit.js'
import { lock } from './lock.js'

/** A place in the input. All that stands before it is finished. */
export interface Mark {
  bytes: number
  lines: number
  /** Of those bytes. */
  sha256: string
  /** The index of the next batch. A file may lack it, and a reader that does not know it loses no line. */
  batches?: number | undefined
}

const FORMAT = 'batch checkpoint'
const VERSION = 1

/** The file that holds a mark, locked for this run. */
export class Checkpoint {
  readonly name: string
  /** What the file held at the start. */
  readonly found: Mark | undefined

  readonly #path: string
  readonly #delimiter: string
  /** Absent where the file is only read. */
  readonly #unlock: (() => void) | undefined

  constructor(name: string, delimiter: string, readOnly: boolean) {
    this.name = name
    this.#delimiter = delimiter
    try {
      this.#path = existsSync(name) ? realpathSync(name) : name
      const locked = readOnly ? undefined : lock(`${this.#path}.lock`)
      if (typeof locked === 'number')
        throw new Fatal(EXIT.io, `checkpoint ${name} is in use by process ${locked}`)
      this.#unlock = locked
      this.found = existsSync(name) ? this.#parse(readFileSync(name, 'utf8')) : undefined
    } catch (error) {
      this.close()
      throw ioError(`use checkpoint ${name}`, error)
    }
  }

  get #draft(): string {
    return `${this.#path}.lock/next`
  }

  save(mark: Mark): void {
    if (!this.#unlock) return
    const text = JSON.stringify({ format: FORMAT, version: VERSION, delimiter: this.#delimiter, ...mark })
    try {
      writeFileSync(this.#draft, `${text}\n`, { flush: true })
      renameSync(this.#draft, this.#path)
    } catch (error) {
      throw ioError(`write checkpoint ${this.name}`, error)
    }
  }

  refuse(why: string): Fatal {
    return new Fatal(EXIT.io, `checkpoint ${this.name} ${why}. Nothing was sent; to start over, remove it`)
  }

  close(): void {
    if (!this.#unlock) return
    rmSync(this.#draft, { force: true })
    this.#unlock()
  }

  #parse(text: string): Mark {
    let fields: Record<string, unknown> = {}
    try {
      fields = Object(JSON.parse(text))
    } catch {
      // It has none of the fields, which is reported below.
    }
    const { format, version, delimiter, bytes, lines, sha256, batches } = fields
    if (format === FORMAT && Number(version) > VERSION) {
      throw this.refuse(`has format version ${version}, which needs a newer batch`)
    }
    const counts = [bytes, lines, batches ?? 0].every(
      count => Number.isSafeInteger(count) && Number(count) >= 0,
    )
    if (format !== FORMAT || version !== VERSION || !counts || !/^[\da-f]{64}$/.test(`${sha256}`)) {
      throw this.refuse('is damaged, or is not a checkpoint')
    }
    if (delimiter !== this.#delimiter) throw this.refuse('was made with another delimiter')
    return { bytes, lines, sha256, batches } as Mark
  }
}
