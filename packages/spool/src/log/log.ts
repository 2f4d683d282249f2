import { join, resolve } from 'node:path'
import type { Changes } from '../changes.js'
import { type Lock, lock } from '../lock.js'
import { Appender } from './appender.js'
import { Contents } from './contents.js'
import { Cursor } from './cursor.js'
import type { Damage } from './damage.js'
import { diskError, makeFolder } from './files.js'
import { Reader } from './reader.js'
import { Reclaimer } from './reclaimer.js'
import { recover } from './recover.js'
import { type Kind, listSegments } from './segment.js'

export const DEFAULT_MAX_BYTES: number = 1024 ** 3

export interface LogOptions {
  kind: Kind
  maxBytes: number
  onDamage(damage: Damage): void
}

const READER_OF: Record<Kind, string> = { items: 'batchSpool', lines: 'batch --spool' }

/** Numbered items in a folder: appended at one end, read in order, and forgotten once they are settled. */
export class Log {
  readonly #contents: Contents
  readonly #cursor: Cursor
  readonly #lock: Lock
  readonly #reclaimer: Reclaimer
  readonly #appender: Appender
  #closed: Promise<void> | undefined

  private constructor(contents: Contents, cursor: Cursor, held: Lock, { kind, maxBytes }: LogOptions) {
    this.#contents = contents
    this.#cursor = cursor
    this.#lock = held
    this.#reclaimer = new Reclaimer(contents, cursor)
    this.#appender = new Appender(contents, this.#reclaimer, kind, maxBytes)
  }

  static async open(path: string, options: LogOptions): Promise<Log> {
    const folder = resolve(path)
    let held: Lock | undefined
    let cursor: Cursor | undefined
    try {
      await makeFolder(folder)
      held = await lock(join(folder, 'lock'))
      const contents = new Contents(folder, await listSegments(folder), options.onDamage)
      cursor = await Cursor.open(folder)
      await recover(contents, cursor.found)
      const log = new Log(contents, cursor, held, options)
      await log.#reclaimer.saveForGood()
      const other = contents.segments.find(({ kind }) => kind !== options.kind)
      if (other) throw new Error(`it holds ${other.kind} that only ${READER_OF[other.kind]} can deliver`)
      return log
    } catch (error) {
      await cursor?.close()
      held?.release()
      throw diskError(`Cannot open the spool ${folder}`, error)
    }
  }

  get status(): { waiting: number; bytes: number } {
    const { waiting, bytes } = this.#contents
    return { waiting, bytes }
  }

  /** The number that the next item gets. */
  get end(): number {
    return this.#contents.end
  }

  /** Every item before this number is settled. */
  get done(): number {
    return this.#contents.settled.firstGap()
  }

  /** Whether an append waits for room. A batch that waits for more items must then go without them. */
  get isFull(): boolean {
    return this.#appender.state === 'full'
  }

  /** Announces each change of the three above. */
  get changes(): Changes {
    return this.#contents.changes
  }

  /** Stores so many items as one record, and resolves once that is synced. The payload must not change until then. */
  append(payload: string | Uint8Array, count: number): Promise<void> {
    const refusal = this.#closed ? new Error('it is closed') : this.#lock.lost
    if (refusal) return Promise.reject(diskError(`Not stored in the spool ${this.#contents.folder}`, refusal))
    return this.#appender.append(payload, count)
  }

  /** Resolves when every append so far has succeeded or failed. */
  async appended(): Promise<void> {
    await this.#appender.latest.catch(() => {})
  }

  /** Starts at the oldest waiting item. */
  reader(): Reader {
    return new Reader(this.#contents)
  }

  /** These items are needed no more. Until the next `save`, a crash brings them back. */
  settle(first: number, count: number): void {
    this.#contents.settled.add(first, first + count)
  }

  async save(): Promise<void> {
    if (this.#closed) return
    if (this.#lock.lost)
      throw diskError(`Cannot go on with the spool ${this.#contents.folder}`, this.#lock.lost)
    await this.#reclaimer.save()
    this.changes.announce()
  }

  /** Saves, and gives up the active segment too if all of it is settled. */
  async trim(): Promise<void> {
    if (this.done >= this.end) await this.#appender.sealIfIdle()
    await this.save()
  }

  /** Refuses the appends that wait for room. */
  close(): Promise<void> {
    this.#closed ??= this.#close()
    return this.#closed
  }

  async #close(): Promise<void> {
    try {
      await this.#appender.close()
      if (!this.#lock.lost) await this.#reclaimer.saveForGood()
    } finally {
      await this.#cursor.close().finally(() => this.#lock.release())
    }
  }
}
