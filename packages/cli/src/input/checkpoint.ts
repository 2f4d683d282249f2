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

/** What a kind of checkpoint holds, besides its name, its version and the delimiter. */
export interface CheckpointFormat<P> {
  name: string
  version: number
  /** Undefined if the fields are not sound. */
  read(fields: Record<string, unknown>): P | undefined
}

export const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 0
export const isSha256 = (value: unknown): boolean => /^[\da-f]{64}$/.test(`${value}`)

async function lockBeside(path: string): Promise<Lock> {
  // A folder that is missing is a mistake in the path, and the lock would make it.
  statSync(dirname(path))
  const { lock } = await import('@batch/spool/internal')
  return lock(`${path}.lock`)
}

/** The file that holds a position, locked for this run. */
export class Checkpoint<P extends object> {
  readonly name: string
  /** What the file held at the start. */
  readonly found: P | undefined

  readonly #path: string
  readonly #format: CheckpointFormat<P>
  readonly #delimiter: string
  /** Absent where the file is only read. */
  readonly #lock: Lock | undefined

  private constructor(
    name: string,
    path: string,
    format: CheckpointFormat<P>,
    delimiter: string,
    lock: Lock | undefined,
  ) {
    this.name = name
    this.#path = path
    this.#format = format
    this.#delimiter = delimiter
    this.#lock = lock
    try {
      this.found = existsSync(name) ? this.#parse(readFileSync(name, 'utf8')) : undefined
    } catch (error) {
      this.close()
      throw error
    }
  }

  static async open<P extends object>(
    name: string,
    format: CheckpointFormat<P>,
    delimiter: string,
    readOnly: boolean,
  ): Promise<Checkpoint<P>> {
    try {
      const path = existsSync(name) ? realpathSync(name) : name
      return new Checkpoint(name, path, format, delimiter, readOnly ? undefined : await lockBeside(path))
    } catch (error) {
      throw ioError(`use checkpoint ${name}`, error)
    }
  }

  get #draft(): string {
    return `${this.#path}.lock/next`
  }

  save(position: P): void {
    if (!this.#lock) return
    const { name: format, version } = this.#format
    const text = JSON.stringify({ format, version, delimiter: this.#delimiter, ...position })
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

  #parse(text: string): P {
    let fields: Record<string, unknown> = {}
    try {
      fields = Object(JSON.parse(text))
    } catch {
      // It has none of the fields, which is reported below.
    }
    const { format, version, delimiter } = fields
    const own = this.#format
    if (format === own.name && Number(version) > own.version)
      throw this.refuse(`has format version ${version}, which needs a newer batch`)
    if (format !== own.name && `${format}`.startsWith('batch '))
      throw this.refuse('is for another kind of input; a followed log has its own')
    const position = format === own.name && version === own.version && own.read(fields)
    if (!position) throw this.refuse('is damaged, or is not a checkpoint')
    if (delimiter !== this.#delimiter) throw this.refuse('was made with another delimiter')
    return position
  }
}
