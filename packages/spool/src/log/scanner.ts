import { codeOf, withFile } from './files.js'
import { findRecord, HEADER, isTorn, recordAt, type StoredRecord, sizeAt } from './record.js'
import type { Segment } from './segment.js'

const CHUNK = 256 * 1024

/** Bytes of a segment that are no sound record. */
export interface Flaw {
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

  constructor(segment: Segment) {
    this.segment = segment
  }

  /** Some records whose items follow each other, or else the flaw that is in the way. Reads no further than `size`. */
  async next(size: number): Promise<StoredRecord[] | Flaw> {
    const { mark } = this.segment
    const rest = size - this.offset
    let chunk = await this.#read(Math.min(CHUNK, rest))
    const firstSize = sizeAt(chunk, 0, mark) ?? 0
    if (firstSize > chunk.length && firstSize <= rest) chunk = await this.#read(firstSize)
    const records = this.#take(chunk)
    return records.length ? records : this.#skipFlaw(await this.#read(rest))
  }

  #take(chunk: Buffer): StoredRecord[] {
    const records: StoredRecord[] = []
    let at = 0
    for (;;) {
      const record = recordAt(chunk, at, this.segment.mark)
      const last = records.at(-1)
      if (!record || (last && record.place !== last.place + last.count)) break
      records.push(record)
      at += HEADER + record.payload.length
    }
    this.offset += at
    return records
  }

  #skipFlaw(rest: Buffer): StoredRecord[] | Flaw {
    const { segment, offset } = this
    const bytes = findRecord(rest, segment.mark)
    // The first reading was what had gone wrong.
    if (!bytes) return this.#take(rest)
    const next = recordAt(rest, bytes, segment.mark)
    this.offset += bytes
    const nextItem = next && segment.first + next.place
    return { segment, offset, bytes, nextItem, isTorn: !next && isTorn(rest, segment.mark) }
  }

  /** What is gone or unreadable comes as zeros, and so counts as damage. */
  async #read(length: number): Promise<Buffer> {
    const buffer = Buffer.alloc(length)
    try {
      await withFile(this.segment.path, 'r', async file => {
        for (let at = 0, count = -1; at < length && count; at += count) {
          count = (await file.read(buffer, at, length - at, this.offset + at)).bytesRead
        }
      })
    } catch (error) {
      if (!['ENOENT', 'EIO'].includes(codeOf(error) ?? '')) throw error
    }
    return buffer
  }
}
