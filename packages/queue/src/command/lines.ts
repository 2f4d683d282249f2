import { bytesOf, type Span, textOrBytes } from '@batch/cli/internal'
import { stringifyJson } from '@batch/core/internal'
import type { LineLayout } from '../job.js'

const [LF, CR] = [10, 13]

/** Text where the bytes are UTF-8, so that a worker in Node gets strings. A CSV's record has a line end: its own, or `csvEnding`. */
export function toItem(record: Span, csvEnding: string | undefined): string | Buffer {
  const { buffer, start, end, next } = record
  if (csvEnding === undefined) return textOrBytes(buffer.subarray(start, end))
  return textOrBytes(next > end ? buffer.subarray(start, next) : Buffer.concat(bytesOf([record], csvEnding)))
}

/** An item that a program has enqueued, and that is neither text nor bytes, becomes a line of JSON. */
export function toLine(item: unknown, number: number, { csv }: LineLayout): Span {
  const isRaw = typeof item === 'string' || item instanceof Uint8Array
  const buffer = Buffer.from(isRaw ? (item as string) : stringifyJson(item))
  let end = buffer.length
  if (csv && buffer[end - 1] === LF) end--
  if (csv && buffer[end - 1] === CR) end--
  return { buffer, start: 0, end, next: buffer.length, number, last: number, count: 1 }
}

export const PLAIN: LineLayout = { delimiter: '\n' }
