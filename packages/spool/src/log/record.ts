// Not by name, so that the lock still loads on a Node that has no `crc32`.
import zlib from 'node:zlib'

// A record is six 32-bit little-endian numbers, and then its payload.
/** The segment's own random number. After damage it is the way back in, and no payload can pass for a record. */
const MAGIC = 0
/** Of all that follows it in the record. */
const CHECKSUM = 4
const LENGTH = 8
/** The length again, inverted, which tells a record that was cut short from one whose length is damaged. */
const INVERSE = 12
/** The number of its first item, counted from the segment's first. */
const PLACE = 16
const COUNT = 20
export const HEADER = 24

/** One item, or several that are stored together. */
export interface Content {
  payload: string | Uint8Array
  /** The bytes of the payload. */
  length: number
  count: number
}

export interface StoredRecord {
  place: number
  count: number
  payload: Buffer
}

export function encodeRecords(contents: readonly Content[], magic: number, firstPlace: number): Buffer {
  const buffer = Buffer.allocUnsafe(contents.reduce((sum, { length }) => sum + HEADER + length, 0))
  let at = 0
  let place = firstPlace
  for (const { payload, length, count } of contents) {
    const end = at + HEADER + length
    if (typeof payload === 'string') buffer.write(payload, at + HEADER)
    else buffer.set(payload, at + HEADER)
    buffer.writeUInt32LE(magic, at + MAGIC)
    buffer.writeUInt32LE(length, at + LENGTH)
    buffer.writeInt32LE(~length, at + INVERSE)
    buffer.writeUInt32LE(place, at + PLACE)
    buffer.writeUInt32LE(count, at + COUNT)
    buffer.writeUInt32LE(zlib.crc32(buffer.subarray(at + LENGTH, end)), at + CHECKSUM)
    at = end
    place += count
  }
  return buffer
}

/** The size that the header here gives its record, if a sound header is here. */
export function sizeAt(buffer: Buffer, at: number, magic: number): number | undefined {
  if (at + HEADER > buffer.length || buffer.readUInt32LE(at + MAGIC) !== magic) return undefined
  const length = buffer.readUInt32LE(at + LENGTH)
  return buffer.readInt32LE(at + INVERSE) === ~length ? HEADER + length : undefined
}

/** The record here, if it is whole and sound. */
export function recordAt(buffer: Buffer, at: number, magic: number): StoredRecord | undefined {
  const end = at + (sizeAt(buffer, at, magic) ?? Infinity)
  if (end > buffer.length) return undefined
  if (zlib.crc32(buffer.subarray(at + LENGTH, end)) !== buffer.readUInt32LE(at + CHECKSUM)) return undefined
  return {
    place: buffer.readUInt32LE(at + PLACE),
    count: buffer.readUInt32LE(at + COUNT),
    payload: buffer.subarray(at + HEADER, end),
  }
}

/** Where the first sound record begins, or else the end. */
export function findRecord(buffer: Buffer, magic: number): number {
  const sought = Buffer.alloc(4)
  sought.writeUInt32LE(magic)
  let at = buffer.indexOf(sought)
  while (at >= 0 && !recordAt(buffer, at, magic)) at = buffer.indexOf(sought, at + 1)
  return at < 0 ? buffer.length : at
}

/** Whether these bytes are the start of a record and no more, as a crash in the middle of a write leaves it. */
export function isTorn(bytes: Buffer, magic: number): boolean {
  return bytes.length < HEADER || (sizeAt(bytes, 0, magic) ?? 0) > bytes.length
}
