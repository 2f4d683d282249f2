import { join, resolve } from 'node:path'
import { type Lock, lock } from '../lock.js'
import { Appender } from './appender.js'
import { type Changes, Contents } from './contents.js'
import { Cursor, type Progress } from './cursor.js'
import { type Damage, lostCursor, setAside } from './damage.js'
import { diskError, makeFolder, syncFolder, withFile } from './files.js'
import { Folder } from './folder.js'
import { Ranges } from './ranges.js'
import { Reader } from './reader.js'
import { Reclaimer } from './reclaimer.js'
import { type DamagedSpan, Scanner } from './scanner.js'
import { type Kind, listSegments, type Segment } from './segment.js'

export const DEFAULT_MAX_BYTES: number = 1024 ** 3

export interface LogOptions {
  kind: Kind
  maxBytes: number
  onDamage(damage: Damage): void
}

const READER_OF: Record<Kind, string> = { items: 'batchSpool', lines: 'batch --spool' }

/** Numbered items in a folder: appended at one end, read in order, and forgotten once they are acknowledged. */
export class Log {
  readonly #contents: Contents
  readonly #cursor: Cursor
  readonly #reclaimer: Reclaimer
  readonly #appender: Appender
  #closed: Promise<void> | undefined

  private constructor(contents: Contents, cursor: Cursor, { kind, maxBytes }: LogOptions) {
    this.#contents = contents
    this.#cursor = cursor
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
      const contents = new Contents(new Folder(folder, held), await listSegments(folder), options.onDamage)
      // Recovery must not cut a segment that a later owner is writing.
      await contents.folder.checkOwnership()
      cursor = await Cursor.open(folder)
      await recover(contents, cursor.found)
      const log = new Log(contents, cursor, options)
      await log.#reclaimer.saveDurably()
      const other = contents.segments.find(({ kind }) => kind !== options.kind)
      if (other) throw new Error(`it holds ${other.kind} that only ${READER_OF[other.kind]} can deliver`)
      return log
    } catch (error) {
      await cursor?.close().catch(() => {})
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

  /** Every item before this number is acknowledged. */
  get done(): number {
    return this.#contents.acknowledged.firstGap()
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
    if (this.#closed)
      return Promise.reject(
        diskError(`Not stored in the spool ${this.#contents.folder.path}`, new Error('it is closed')),
      )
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
  acknowledge(first: number, count: number): void {
    this.#contents.acknowledged.add(first, first + count)
  }

  async save(): Promise<void> {
    if (this.#closed) return
    await this.#reclaimer.save()
    this.changes.announce()
  }

  /** Saves, and gives up the active segment too if all of it is acknowledged. */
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
    const held = this.#contents.folder.lock
    try {
      await this.#appender.close()
      if (!held.isLost) await this.#reclaimer.saveDurably()
    } finally {
      await this.#cursor.close().finally(() => held.release())
    }
  }
}

/** Finds where the last run left off. It reads only the newest segment, so a backlog does not slow it. */
async function recover(contents: Contents, progress: Progress | undefined): Promise<void> {
  const { segments, folder } = contents
  contents.acknowledged = new Ranges(progress?.settled)
  contents.end = progress?.end ?? 0
  const [oldest] = segments
  const newest = segments.at(-1)
  if (!oldest || !newest) return
  if (!progress) {
    contents.acknowledged.add(0, oldest.first)
    contents.report(lostCursor(folder.path, oldest.first))
  }

  const { end, tail } = await findEnd(folder, newest)
  contents.end = Math.max(contents.end, end)
  if (tail && (await mayCut(contents, tail, end))) newest.size = tail.offset
  await withFile(newest.path, 'r+', async file => {
    await file.truncate(newest.size)
    // A killed process may have left whole records, or the segment's name, not synced yet.
    await file.datasync()
  })
  await syncFolder(folder.path)
}

/** The number after the segment's last sound record, and whatever follows that record. */
async function findEnd(
  folder: Folder,
  segment: Segment,
): Promise<{ end: number; tail: DamagedSpan | undefined }> {
  const scanner = new Scanner(folder, segment)
  let end = segment.first
  let tail: DamagedSpan | undefined
  while (scanner.offset < segment.size) {
    const found = await scanner.next(segment.size)
    tail = Array.isArray(found) ? undefined : found
    const last = Array.isArray(found) && found.at(-1)
    if (last) end = Math.max(end, segment.first + last.place + last.count)
  }
  return { end, tail }
}

/** A torn record was never promised to anyone. Any other tail may have been, and is kept and reported first. */
async function mayCut(contents: Contents, tail: DamagedSpan, soundEnd: number): Promise<boolean> {
  const items = contents.acknowledged.countGaps(soundEnd, contents.end)
  if (tail.isTorn && !items) return true
  const { damage, isCopied } = await setAside(contents.folder, tail, items)
  contents.report(damage)
  contents.acknowledged.add(soundEnd, contents.end)
  return isCopied
}
