import { unlink } from 'node:fs/promises'
import type { Contents } from './contents.js'
import { type Cursor, RANGES_THAT_FIT } from './cursor.js'
import { diskError, ignoreMissing, isDiskFull } from './files.js'
import type { Segment } from './segment.js'

/** Records the progress, and then removes the segments that it makes needless. */
export class Reclaimer {
  readonly #contents: Contents
  readonly #cursor: Cursor
  #running: Promise<unknown> = Promise.resolve()
  /** A save that has not begun yet, and so will cover whatever is settled now. */
  #next: Promise<void> | undefined

  constructor(contents: Contents, cursor: Cursor) {
    this.#contents = contents
    this.#cursor = cursor
  }

  save(): Promise<void> {
    this.#next ??= this.#inTurn(() => {
      this.#next = undefined
      return this.#save()
    })
    return this.#next
  }

  /** Saves so that it outlives a power cut, and with all that was settled out of order if the disk has room. */
  saveForGood(): Promise<void> {
    return this.#inTurn(async () => {
      await this.#save()
      try {
        await this.#write(Infinity)
        await this.#cursor.sync()
      } catch (error) {
        if (!isDiskFull(error)) throw error
        await this.#save()
      }
    })
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    const ended = this.#running.then(task).catch(error => {
      throw diskError(`The spool ${this.#contents.folder} cannot record what was delivered`, error)
    })
    this.#running = ended.catch(() => {})
    return ended
  }

  async #save(): Promise<void> {
    const spent = this.#contents.spent()
    try {
      await this.#write(RANGES_THAT_FIT)
      if (spent.length) await this.#cursor.sync()
    } catch (error) {
      if (!isDiskFull(error)) throw error
      // A copy-on-write file system needs room even to overwrite. Only delivering more can make that room.
      if (!spent.length) return
      await this.#remove(spent)
      return this.#save()
    }
    await this.#remove(spent)
  }

  #write(mostRanges: number): Promise<void> {
    const { end, settled } = this.#contents
    return this.#cursor.write({ end, settled: settled.list.slice(0, mostRanges) })
  }

  async #remove(spent: Segment[]): Promise<void> {
    const { segments, changes } = this.#contents
    for (const segment of spent) {
      await unlink(segment.path).catch(ignoreMissing)
      segments.shift()
      changes.announce()
    }
  }
}
