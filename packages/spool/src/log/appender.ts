import { type FileHandle, open, stat, unlink } from 'node:fs/promises'
import { setImmediate } from 'node:timers/promises'
import { Queue } from '@batch/core/internal'
import type { Contents } from './contents.js'
import { diskError, isDiskFull, PRIVATE_FILE, syncFolder, writeAll } from './files.js'
import type { Reclaimer } from './reclaimer.js'
import { type Content, encodeRecords, HEADER } from './record.js'
import { type Kind, newSegment } from './segment.js'

/** Room comes back a segment at a time, and reopening reads one whole. */
const LARGEST_SEGMENT = 4 * 1024 * 1024
const FEWEST_SEGMENTS = 8

interface Request extends Content {
  resolve(): void
  reject(error: unknown): void
}

/** Stores payloads in the order that they come. Those that come together share a write and a sync. */
export class Appender {
  /** `full` is waiting for deliveries to make room. */
  state: 'idle' | 'writing' | 'full' = 'idle'
  /** Settles when the newest payload has been stored or refused. */
  latest: Promise<void> = Promise.resolve()

  readonly #contents: Contents
  readonly #reclaimer: Reclaimer
  readonly #writer: SegmentWriter
  readonly #maxBytes: number
  readonly #segmentSize: number
  readonly #requests = new Queue<Request>()
  #isClosing = false

  constructor(contents: Contents, reclaimer: Reclaimer, kind: Kind, maxBytes: number) {
    this.#contents = contents
    this.#reclaimer = reclaimer
    this.#writer = new SegmentWriter(contents, kind)
    this.#maxBytes = maxBytes
    this.#segmentSize = Math.min(LARGEST_SEGMENT, maxBytes / FEWEST_SEGMENTS)
  }

  append(payload: Content['payload'], count: number): Promise<void> {
    const length = Buffer.byteLength(payload)
    if (HEADER + length > this.#maxBytes) {
      const message = `${HEADER + length} bytes can never fit the spool ${this.#contents.folder.path}, which holds at most ${this.#maxBytes}`
      return Promise.reject(new RangeError(message))
    }
    this.latest = new Promise((resolve, reject) =>
      this.#requests.push({ payload, length, count, resolve, reject }),
    )
    if (this.state === 'idle') void this.#run()
    return this.latest
  }

  /** Lets go of the active segment, unless more is on its way into it. */
  async sealIfIdle(): Promise<void> {
    if (this.state === 'idle') await this.#writer.seal()
  }

  /** Stores what has room, and refuses the rest. */
  async close(): Promise<void> {
    this.#isClosing = true
    this.#contents.changes.announce()
    await this.#contents.changes.until(() => this.state === 'idle')
    await this.#writer.seal()
  }

  get #room(): number {
    return this.#maxBytes - this.#contents.bytes
  }

  async #run(): Promise<void> {
    this.state = 'writing'
    // The pause lets in the callers of this turn, and those whom the last group has just released.
    await setImmediate()
    for (let first = this.#requests.peek(); first; first = this.#requests.peek()) {
      let group: Request[] = []
      try {
        await this.#makeRoom(HEADER + first.length)
        group = this.#takeGroup()
        await this.#store(group)
        for (const { resolve } of group) resolve()
      } catch (error) {
        this.#refuse(group, diskError(`Not stored in the spool ${this.#contents.folder.path}`, error))
      }
      await setImmediate()
    }
    this.state = 'idle'
    this.#contents.changes.announce()
  }

  async #makeRoom(size: number): Promise<void> {
    const { active, changes } = this.#contents
    if (size <= this.#room && (!active || active.size + size <= this.#segmentSize)) return
    await this.#writer.seal()
    await this.#reclaimer.save()
    if (size <= this.#room) return
    this.state = 'full'
    changes.announce()
    await changes.until(() => size <= this.#room || this.#isClosing)
    this.state = 'writing'
    if (size > this.#room) throw new Error('it was closed while it was full')
  }

  /** The first request, for which there is room, and as many more as fit its segment. */
  #takeGroup(): Request[] {
    let room = Math.min(this.#room, this.#segmentSize - (this.#contents.active?.size ?? 0))
    const group: Request[] = []
    for (let next = this.#requests.peek(); next; next = this.#requests.peek()) {
      room -= HEADER + next.length
      if (room < 0 && group.length) break
      group.push(next)
      this.#requests.shift()
    }
    return group
  }

  async #store(group: Request[]): Promise<void> {
    try {
      await this.#writer.append(group)
    } catch (error) {
      // The disk may be full of items that have been delivered.
      if (!isDiskFull(error) || !this.#contents.reclaimable().length) throw error
      await this.#reclaimer.save()
      await this.#writer.append(group)
    }
  }

  /** Those behind the group are refused too, so that what is stored of a run of adds has no hole. */
  #refuse(group: Request[], error: Error): void {
    for (const { reject } of group) reject(error)
    for (let next = this.#requests.shift(); next; next = this.#requests.shift()) next.reject(error)
  }
}

const ignore = (): void => {}

/** The growing end of the spool. Each run starts a segment of its own, so nothing is ever written behind a torn record. */
class SegmentWriter {
  readonly #contents: Contents
  readonly #kind: Kind
  #file: FileHandle | undefined
  #lastNumber: number

  constructor(contents: Contents, kind: Kind) {
    this.#contents = contents
    this.#kind = kind
    this.#lastNumber = contents.segments.reduce((last, { number }) => Math.max(last, number), 0)
  }

  /** Writes, syncs, and checks that no other process has taken over without seeing the write. Only then do the items count as held. */
  async append(group: readonly Content[]): Promise<void> {
    const contents = this.#contents
    const { folder, active } = contents
    const segment = active ?? newSegment(folder.path, this.#kind, ++this.#lastNumber, contents.end)
    const bytes = encodeRecords(group, segment.magic, contents.end - segment.first)
    try {
      this.#file ??= await folder.access(() => open(segment.path, 'wx', PRIVATE_FILE))
      // Nothing goes into a segment that the next owner might not know of.
      if (!active) await folder.checkOwnership()
      await writeAll(this.#file, bytes, segment.size)
      const [isPresent] = await Promise.all([
        folder.accessIfPresent(segment.path, () => stat(segment.path)),
        this.#file.datasync(),
      ])
      // A file that has been removed still takes writes, but nobody could read them.
      if (!isPresent) throw new Error(`${segment.path} was removed`)
      if (!active) await folder.access(() => syncFolder(folder.path))
    } catch (error) {
      // If what was written cannot be taken back, the name of the next segment still says where this one ends.
      // A new owner may have counted it, and then it stays.
      if (!folder.lock.isLost)
        await (active ? this.#file?.truncate(segment.size) : unlink(segment.path))?.catch(ignore)
      // After a failed sync, a later one on the same file proves nothing.
      await this.seal()
      throw error
    }
    if (!active) contents.segments.push(segment)
    contents.active = segment
    segment.size += bytes.length
    contents.end += group.reduce((sum, { count }) => sum + count, 0)
    contents.changes.announce()
  }

  /** Ends the active segment, so that it can be removed in its time. Not while an append is under way. */
  async seal(): Promise<void> {
    const file = this.#file
    this.#file = undefined
    this.#contents.active = undefined
    // All that counts is synced, so an error here loses nothing.
    await file?.close().catch(ignore)
  }
}
