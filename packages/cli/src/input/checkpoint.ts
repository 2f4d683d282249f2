import {
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { dirname } from 'node:path'
import type { Lock } from '@batch/spool/internal'
import { EXIT, Fatal, ioError } from '../process/exit.js'

/** A place in the input. All that stands before it is finished. */
export interface Position {
  bytes: number
  lines: number
  /** Of those bytes. */
  sha256: string
  /** The index of the next batch. A file may lack it, and a reader that does not know it loses no line. */
  batches?: number | undefined
}

const FORMAT = 'batch checkpoint'
const VERSION = 1

async function lockBeside(path: string): Promise<Lock> {
  // A folder that is missing is a mistake in the path, and the lock would make it.
  statSync(dirname(path))
  const { lock } = await import('@batch/spool/internal')
  return lock(`${path}.lock`)
}

/** The file that holds a position, locked for this run. */
export class Checkpoint {
  readonly name: string
  /** What the file held at the start. */
  readonly found: Position | undefined

  readonly #path: string
  readonly #delimiter: string
  /** Absent where the file is only read. */
  readonly #lock: Lock | undefined

  private constructor(name: string, path: string, delimiter: string, lock: Lock | undefined) {
    this.name = name
    this.#path = path
    this.#delimiter = delimiter
    this.#lock = lock
    try {
      this.found = existsSync(name) ? this.#parse(readFileSync(name, 'utf8')) : undefined
    } catch (error) {
      this.close()
      throw error
    }
  }

  static async open(name: string, delimiter: string, readOnly: boolean): Promise<Checkpoint> {
    try {
      const path = existsSync(name) ? realpathSync(name) : name
      return new Checkpoint(name, path, delimiter, readOnly ? undefined : await lockBeside(path))
    } catch (error) {
      throw ioError(`use checkpoint ${name}`, error)
    }
  }

  get #draft(): string {
    return `${this.#path}.lock/next`
  }

  save(position: Position): void {
    if (!this.#lock) return
    const text = JSON.stringify({ format: FORMAT, version: VERSION, delimiter: this.#delimiter, ...position })
    try {
      this.#lock.check()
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
    if (!this.#lock) return
    if (!this.#lock.isLost) rmSync(this.#draft, { force: true })
    this.#lock.release()
    try {
      rmdirSync(dirname(this.#draft))
    } catch {
      // Another run's name is in it.
    }
  }

  #parse(text: string): Position {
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
    return { bytes, lines, sha256, batches } as Position
  }
}
