import { diskError, withFile } from './files.js'
import type { Folder } from './folder.js'
import { findRecord, HEADER, isTorn, recordAt, type StoredRecord, sizeAt } from './record.js'
import type { Segment } from './segment.js'

const CHUNK = 256 * 1024

/** Bytes of a segment that are no sound record. */
export interface DamagedSpan {
  segment: Segment
  offset: number
  bytes: number
  isTorn: boolean
  /** The number of the first item after it, if the segment has any. */
  nextItem: number | undefined
}

/** Goes through a segment from its start. */
export class Scanner {
  readonly segment: Segment
  offset = 0

  readonly #folder: Folder

  constructor(folder: Folder, segment: Segment) {
    this.#folder = folder
    this.segment = segment
  }

  /** Some records whose items follow each other, or else the damage that is in the way. Reads no further than `size`. */
  async next(size: number): Promise<StoredRecord[] | DamagedSpan> {
    const { magic } = this.segment
    const rest = size - this.offset
    let chunk = await this.#read(Math.min(CHUNK, rest))
    const firstSize = sizeAt(chunk, 0, magic) ?? 0
    if (firstSize > chunk.length && firstSize <= rest) chunk = await this.#read(firstSize)
    const records = this.#take(chunk)
    return records.length ? records : this.#skipDamage(await this.#read(rest))
  }

  #take(chunk: Buffer): StoredRecord[] {
    const records: StoredRecord[] = []
    let at = 0
    for (;;) {
      const record = recordAt(chunk, at, this.segment.magic)
      const last = records.at(-1)
      if (!record || (last && record.place !== last.place + last.count)) break
      records.push(record)
      at += HEADER + record.payload.length
    }
    this.offset += at
    return records
  }

  #skipDamage(rest: Buffer): StoredRecord[] | DamagedSpan {
    const { segment, offset } = this
    const bytes = findRecord(rest, segment.magic)
    // The first reading was what had gone wrong.
    if (!bytes) return this.#take(rest)
    const next = recordAt(rest, bytes, segment.magic)
    this.offset += bytes
    const nextItem = next && segment.first + next.place
    return { segment, offset, bytes, nextItem, isTorn: !next && isTorn(rest, segment.magic) }
  }

  /** What is gone comes as zeros, and so counts as damage. What cannot be read may well be whole, and is an error. */
  async #read(length: number): Promise<Buffer> {
    const { path } = this.segment
    const buffer = Buffer.alloc(length)
    const fill = (): Promise<void> =>
      withFile(path, 'r', async file => {
        for (let at = 0, count = -1; at < length && count; at += count) {
          count = (await file.read(buffer, at, length - at, this.offset + at)).bytesRead
        }
      })
    await this.#folder.accessIfPresent(path, fill).catch(error => {
      throw diskError(`Cannot read ${path}`, error)
    })
    return buffer
  }
}
