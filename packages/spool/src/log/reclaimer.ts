import { unlink } from 'node:fs/promises'
import type { Contents } from './contents.js'
import type { Cursor } from './cursor.js'
import { diskError, isDiskFull } from './files.js'
import type { Segment } from './segment.js'

/** Records the progress, and then removes the segments that it makes needless. */
export class Reclaimer {
  readonly #contents: Contents
  readonly #cursor: Cursor
  #running: Promise<unknown> = Promise.resolve()
  /** A save that has not begun yet, and so will cover whatever is acknowledged now. */
  #next: Promise<void> | undefined

  constructor(contents: Contents, cursor: Cursor) {
    this.#contents = contents
    this.#cursor = cursor
  }

  save(): Promise<void> {
    this.#next ??= this.#serially(() => {
      this.#next = undefined
      return this.#save()
    })
    return this.#next
  }

  /** Saves so that it outlives a power cut, if the disk has room. */
  saveDurably(): Promise<void> {
    return this.#serially(async () => {
      await this.#save()
      try {
        // A full disk may have refused the first write.
        await this.#write()
        await this.#cursor.sync()
      } catch (error) {
        if (!isDiskFull(error)) throw error
      }
    })
  }

  #serially(task: () => Promise<void>): Promise<void> {
    const ended = this.#running.then(task).catch(error => {
      throw diskError(`The spool ${this.#contents.folder.path} cannot record what was delivered`, error)
    })
    this.#running = ended.catch(() => {})
    return ended
  }

  async #save(): Promise<void> {
    const reclaimable = this.#contents.reclaimable()
    try {
      await this.#write()
      if (reclaimable.length) await this.#cursor.sync()
    } catch (error) {
      if (!isDiskFull(error)) throw error
      // A copy-on-write file system needs room even to overwrite. Only delivering more can make that room.
      if (!reclaimable.length) return
      await this.#remove(reclaimable)
      return this.#save()
    }
    await this.#remove(reclaimable)
  }

  #write(): Promise<void> {
    const contents = this.#contents
    return contents.folder.access(() =>
      this.#cursor.write({ end: contents.end, settled: contents.acknowledged.list }),
    )
  }

  async #remove(reclaimable: Segment[]): Promise<void> {
    const { folder, segments, changes } = this.#contents
    for (const segment of reclaimable) {
      await folder.accessIfPresent(segment.path, () => unlink(segment.path))
      segments.splice(segments.indexOf(segment), 1)
      changes.announce()
    }
  }
}
