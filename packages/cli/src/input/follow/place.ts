import { createHash } from 'node:crypto'
import { type CheckpointFormat, isCount, isSha256 } from '../checkpoint.js'
import type { Content } from './content.js'

/** How far a log is finished. This is stored; REFERENCE.md has the format. */
export interface Place {
  /** The latest modification time of all that is covered. A rotated file that is younger has not been read. */
  newest: number
  /** The files that are being read, and the last few that were left. Oldest first. */
  files: FilePlace[]
  /** The index of the next batch. */
  batches: number
}

export interface FilePlace {
  /** All bytes before this are finished. */
  offset: number
  lines: number
  /** Where `offset` lies within a record that has failed as too long: how many line ends of that are still to come. */
  linesToSkip?: number | undefined
  /** SHA-256 of the file's first bytes, and of those just before `offset`: 1,024 each, or all that there are. */
  head: string
  tail: string
  /** Its modification time, when it was last seen. */
  modified: number
  /** Whether it was read to its end, and left. */
  isLeft: boolean
}

function isFilePlace(fields: unknown): boolean {
  const { offset, lines, linesToSkip = 0, head, tail, modified } = Object(fields)
  return (
    [offset, lines, linesToSkip].every(isCount) &&
    isSha256(head) &&
    isSha256(tail) &&
    Number.isFinite(modified)
  )
}

export const PLACE_FORMAT: CheckpointFormat<Place> = {
  name: 'batch log place',
  version: 1,
  read: ({ newest, files, batches }) =>
    Number.isFinite(newest) && isCount(batches) && Array.isArray(files) && files.every(isFilePlace)
      ? ({ newest, files, batches } as Place)
      : undefined,
}

const WINDOW = 1024

const sha256 = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex')

export async function beginsAs(content: Content, { offset, head }: FilePlace): Promise<boolean> {
  return sha256(await content.read(0, Math.min(offset, WINDOW))) === head
}

/** An offset in a file, with the bytes by which that file is known again. */
export class Mark {
  offset = 0
  lines = 0
  linesToSkip: number | undefined
  head: Buffer = Buffer.alloc(0)
  tail: Buffer = Buffer.alloc(0)

  /** Its offset is less than asked for where the content is too short. */
  static async at(content: Content, offset: number): Promise<Mark> {
    const length = Math.min(offset, WINDOW)
    const head = Buffer.from(await content.read(0, length))
    const tail = Buffer.from(await content.read(offset - length, length))
    return Object.assign(new Mark(), { offset: offset - length + tail.length, head, tail })
  }

  /** The mark of a stored place, if this is its file. It is `'shorter'` if it only begins as that did. */
  static async find(content: Content, place: FilePlace): Promise<Mark | 'shorter' | undefined> {
    // First, since the place of a packed file is reached only by unpacking all before it.
    if (!(await beginsAs(content, place))) return undefined
    const mark = await Mark.at(content, place.offset)
    if (mark.offset < place.offset) return 'shorter'
    const { lines, linesToSkip } = place
    return sha256(mark.tail) === place.tail ? Object.assign(mark, { lines, linesToSkip }) : undefined
  }

  copy(): Mark {
    return Object.assign(new Mark(), this)
  }

  /** Moves past these bytes, and keeps no part of their buffer. */
  advance(bytes: Buffer): void {
    if (this.offset < WINDOW) this.head = Buffer.concat([this.head, bytes.subarray(0, WINDOW - this.offset)])
    this.tail = Buffer.concat([this.tail, bytes.subarray(-WINDOW)]).subarray(-WINDOW)
    this.offset += bytes.length
  }

  toPlace(modified: number, isLeft: boolean): FilePlace {
    const { offset, lines, linesToSkip, head, tail } = this
    return { offset, lines, linesToSkip, head: sha256(head), tail: sha256(tail), modified, isLeft }
  }
}
