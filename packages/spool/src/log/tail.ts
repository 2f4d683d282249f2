import { type FileHandle, open, unlink } from 'node:fs/promises'
import type { Contents } from './contents.js'
import { PRIVATE_FILE, syncFolder, writeAll } from './files.js'
import { type Content, encodeRecords } from './record.js'
import { type Kind, newSegment } from './segment.js'

const ignore = (): void => {}

/** The growing end of the spool. Each run starts a segment of its own, so nothing is ever written behind a torn record. */
export class Tail {
  readonly #contents: Contents
  readonly #kind: Kind
  #file: FileHandle | undefined
  #lastNumber: number

  constructor(contents: Contents, kind: Kind) {
    this.#contents = contents
    this.#kind = kind
    this.#lastNumber = contents.segments.at(-1)?.number ?? 0
  }

  /** Writes and syncs. Only then do the items count as held. */
  async append(group: readonly Content[]): Promise<void> {
    const contents = this.#contents
    const { folder, active } = contents
    const segment = active ?? newSegment(folder, this.#kind, ++this.#lastNumber, contents.end)
    const bytes = encodeRecords(group, segment.mark, contents.end - segment.first)
    try {
      this.#file ??= await open(segment.path, 'wx', PRIVATE_FILE)
      await writeAll(this.#file, bytes, segment.size)
      const [{ nlink }] = await Promise.all([this.#file.stat(), this.#file.datasync()])
      // A file that has been removed still takes writes, but nobody could read them.
      if (!nlink) throw new Error(`${segment.path} was removed`)
      if (!active) await syncFolder(folder)
    } catch (error) {
      // If what was written cannot be taken back, the name of the next segment still says where this one ends.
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
