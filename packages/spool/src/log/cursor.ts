import { constants } from 'node:fs'
import { type FileHandle, open } from 'node:fs/promises'
import { join } from 'node:path'
// Not by name, so that the lock still loads on a Node that has no `crc32`.
import zlib from 'node:zlib'
import { PRIVATE_FILE, syncFolder, writeAll } from './files.js'
import { type Range, Ranges } from './ranges.js'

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
const RANGES_THAT_FIT = 100

const checksum = (json: string): string => zlib.crc32(json).toString(16).padStart(8, '0')

function toLine(progress: Progress): Buffer {
  const json = JSON.stringify(progress)
  return Buffer.from(`${checksum(json)} ${json}\n`)
}

/** What was once acknowledged stays so, and so every sound line counts, however old it is. */
function fromLines(text: string): Progress | undefined {
  const lines = [...text.matchAll(/^(\w{8}) (.*)\n/gm)]
    .filter(([, sum, json = '']) => sum === checksum(json))
    .map(([, , json = '']): Progress => JSON.parse(json))
  if (!lines.length) return undefined
  const acknowledged = new Ranges()
  for (const range of lines.flatMap(({ settled }) => settled)) acknowledged.add(...range)
  return { end: Math.max(...lines.map(({ end }) => end)), settled: acknowledged.list }
}

/**
 * The file that holds the progress, as a line: a checksum, a space and JSON. If the ranges do not fit the reserved
 * room, a second line behind it has them all. A write that is torn can only cause items to be delivered again.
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
      if (content.length < RESERVED) {
        await writeAll(file, Buffer.alloc(RESERVED - content.length, '\n'), content.length)
        await syncFolder(folder)
      }
      return new Cursor(file, fromLines(content.toString('latin1')))
    } catch (error) {
      await file.close()
      throw error
    }
  }

  async write({ end, settled }: Progress): Promise<void> {
    const first = toLine({ end, settled: settled.slice(0, RANGES_THAT_FIT) })
    const all = settled.length > RANGES_THAT_FIT && toLine({ end, settled })
    await writeAll(this.#file, first, 0)
    if (all) await writeAll(this.#file, Buffer.concat([Buffer.from('\n'), all]), RESERVED)
  }

  sync(): Promise<void> {
    return this.#file.datasync()
  }

  close(): Promise<void> {
    return this.#file.close()
  }
}
