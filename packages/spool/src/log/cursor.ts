import { constants } from 'node:fs'
import { type FileHandle, open } from 'node:fs/promises'
import { join } from 'node:path'
// Not by name, so that the lock still loads on a Node that has no `crc32`.
import zlib from 'node:zlib'
import { PRIVATE_FILE, syncFolder, writeAll } from './files.js'
import type { Range } from './ranges.js'

/** How far the spool has come. */
export interface Progress {
  /** At least so many items have ever been stored. Fewer in the segments means that some are lost. */
  end: number
  /** The items that were delivered or otherwise taken care of, under the name that the file has for them. */
  settled: Range[]
}

/** The file gets its room at the start, and is then overwritten in place, which a full disk still allows. */
const RESERVED = 4096
/** So many ranges are sure to fit in that room. */
export const RANGES_THAT_FIT = 100

const checksum = (json: string): string => zlib.crc32(json).toString(16).padStart(8, '0')

/**
 * The file that holds the progress, as one line: a checksum, a space and JSON. A write that is torn can only cause
 * items to be delivered again, so it needs no second copy.
 */
export class Cursor {
  /** Undefined if the file was new or damaged. */
  readonly found: Progress | undefined

  readonly #file: FileHandle

  private constructor(file: FileHandle, found: Progress | undefined) {
    this.#file = file
    this.found = found
  }

  static async open(folder: string): Promise<Cursor> {
    const file = await open(join(folder, 'v1-cursor'), constants.O_RDWR | constants.O_CREAT, PRIVATE_FILE)
    try {
      const content = await file.readFile()
      const [, sum, json = ''] = /^(\w{8}) (.*)\n/.exec(content.toString('latin1')) ?? []
      if (content.length < RESERVED) {
        await writeAll(file, Buffer.alloc(RESERVED - content.length, '\n'), content.length)
        await syncFolder(folder)
      }
      return new Cursor(file, sum === checksum(json) ? JSON.parse(json) : undefined)
    } catch (error) {
      await file.close()
      throw error
    }
  }

  write(progress: Progress): Promise<void> {
    const json = JSON.stringify(progress)
    return writeAll(this.#file, Buffer.from(`${checksum(json)} ${json}\n`), 0)
  }

  sync(): Promise<void> {
    return this.#file.datasync()
  }

  close(): Promise<void> {
    return this.#file.close()
  }
}
