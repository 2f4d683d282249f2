import type { Limits } from '@batch/core'

// What a workbook may hold. REFERENCE.md states each of these.

// Excel's own.
export const MOST_ROWS = 1_048_576
export const MOST_COLUMNS = 16_384
export const LONGEST_TEXT = 32_767

// Ours, which keep a small file from filling the memory.
/** Characters in all the cells of a row. */
export const LONGEST_ROW = 8_000_000
/** Characters of XML that the parser must hold at once: the open tags, and the text or comment after them. */
export const LONGEST_MARKUP = 1_000_000
export const DEEPEST_MARKUP = 100
/** Files in the zip, pictures aside. It bounds the sheets too. */
export const MOST_PARTS = 30_000
export const MOST_STYLES = 1_000_000
export const MOST_NUMBER_FORMATS = 65_536
/** Bytes of a part that lists sheets or other parts. */
export const LARGEST_INDEX = 16_000_000
/** A part is a zip bomb if it unpacks to more than `bytes`, and to more than `ratio` times its packed size. */
export const BOMB = { bytes: 250_000_000, ratio: 200 } as const

/** Ends a batch early where the default number of very wide or very long rows would fill the memory. */
export const DEFAULT_BATCH_CAP: Limits<unknown> = { bytes: 24_000_000, oversize: 'alone', sizeOf: roughBytes }

/** The header is chosen from fewer rows than usual once they take this many bytes. */
export const LARGEST_SAMPLE = 16_000_000

export function roughBytes(row: unknown): number {
  let bytes = 0
  for (const cell of Array.isArray(row) ? row : Object.values(row as object))
    bytes += 32 + (typeof cell === 'string' ? 2 * cell.length : 0)
  return bytes
}

export function overLimit(place: string, limit: number, unit: string): RangeError {
  return new RangeError(`${place} is over the limit of ${limit} ${unit}`)
}
