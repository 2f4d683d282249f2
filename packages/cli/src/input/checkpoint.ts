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
import type { OutputFile } from '../process/output-file.js'
import { type OutputMark, OutputMarker } from './output-mark.js'

/** What a kind of checkpoint holds, besides its name, its version and the delimiter. */
export interface CheckpointFormat<P> {
  name: string
  version: number
  /** Undefined if the fields are not sound. */
  read(fields: Record<string, unknown>): P | undefined
}

export const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 0
export const isSha256 = (value: unknown): boolean => /^[\da-f]{64}$/.test(`${value}`)

function isOutputMark(fields: unknown): fields is OutputMark {
  const { path, bytes, sha256, isClosed } = Object(fields)
  return typeof path === 'string' && isCount(bytes) && isSha256(sha256) && typeof isClosed === 'boolean'
}

/** The position, and how much output belongs to it. */
interface Content<P> {
  position: P
  output: OutputMark | undefined
}

export interface CheckpointSetup {
  delimiter: string
  readOnly: boolean
  /** Whenever a position is saved, this must have the output of just the records before it. */
  output: OutputFile | undefined
}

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
  readonly #marker: OutputMarker | undefined
  #saved: Content<P> | undefined

  private constructor(
    name: string,
    path: string,
    format: CheckpointFormat<P>,
    { delimiter, output }: CheckpointSetup,
    lock: Lock | undefined,
  ) {
    this.name = name
    this.#path = path
    this.#format = format
    this.#delimiter = delimiter
    this.#lock = lock
    try {
      const content = existsSync(name) ? this.#parse(readFileSync(name, 'utf8')) : undefined
      this.found = content?.position
      this.#marker = output && new OutputMarker(output, path)
      if (lock) this.#resumeOutput(content)
    } catch (error) {
      this.close()
      throw error
    }
  }

  static async open<P extends object>(
    name: string,
    format: CheckpointFormat<P>,
    setup: CheckpointSetup,
  ): Promise<Checkpoint<P>> {
    try {
      const path = existsSync(name) ? realpathSync(name) : name
      return new Checkpoint(name, path, format, setup, setup.readOnly ? undefined : await lockBeside(path))
    } catch (error) {
      throw ioError(`use checkpoint ${name}`, error)
    }
  }

  get #draft(): string {
    return `${this.#path}.lock/next`
  }

  save(position: P): void {
    this.#write({ position, output: this.#marker?.mark() })
  }

  #resumeOutput(content: Content<P> | undefined): void {
    const marker = this.#marker
    const mark = content?.output
    if (mark) {
      const why = marker ? marker.objection(mark) : `is for a run with --output, to the file ${mark.path}`
      if (why) throw this.refuse(why)
    }
    marker?.resume(mark)
    // At once, so that the next run knows where this one's output began.
    if (marker && content) this.save(content.position)
  }

  /** Keeps a later run from cutting off what others append from now on. */
  #closeOutput(): void {
    const saved = this.#saved
    if (!saved?.output || !this.#marker?.endsAt(saved.output)) return
    try {
      this.#write({ ...saved, output: { ...saved.output, isClosed: true } })
    } catch {
      // The checkpoint stays as a kill would have left it.
    }
  }

  #write({ position, output }: Content<P>): void {
    if (!this.#lock) return
    const { name: format, version } = this.#format
    const text = JSON.stringify({ format, version, delimiter: this.#delimiter, ...position, output })
    try {
      this.#lock.check()
      writeFileSync(this.#draft, `${text}\n`, { flush: true })
      renameSync(this.#draft, this.#path)
      this.#saved = { position, output }
    } catch (error) {
      throw ioError(`write checkpoint ${this.name}`, error)
    }
  }

  refuse(why: string): Fatal {
    return new Fatal(EXIT.io, `checkpoint ${this.name} ${why}. Nothing was sent; to start over, remove it`)
  }

  close(): void {
    if (!this.#lock) return
    this.#closeOutput()
    if (!this.#lock.isLost) rmSync(this.#draft, { force: true })
    this.#lock.release()
    try {
      rmdirSync(dirname(this.#draft))
    } catch {
      // Another run's name is in it.
    }
  }

  #parse(text: string): Content<P> {
    let fields: Record<string, unknown> = {}
    try {
      fields = Object(JSON.parse(text))
    } catch {
      // It has none of the fields, which is reported below.
    }
    const { format, version, delimiter, output } = fields
    const own = this.#format
    if (format === own.name && Number(version) > own.version)
      throw this.refuse(`has format version ${version}, which needs a newer batch`)
    if (format !== own.name && `${format}`.startsWith('batch '))
      throw this.refuse('is for another kind of input; a followed log has its own')
    const position = format === own.name && version === own.version && own.read(fields)
    if (!position || (output !== undefined && !isOutputMark(output)))
      throw this.refuse('is damaged, or is not a checkpoint')
    if (delimiter !== this.#delimiter) throw this.refuse('was made with another delimiter')
    return { position, output }
  }
}
