import { count, invalid } from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'
import { MAX_CONCURRENCY } from '../faults.js'

/** Core's default for `maxKeys`. With more lanes, batches would be closed before they are full. */
const MOST_LANES = 1000

/** FNV-1a. Its low bits follow the text too closely, so the lane is picked by the high ones. */
function laneOf(group: string, lanes: number): number {
  let hash = 0x811c9dc5
  for (let at = 0; at < group.length; at++) hash = Math.imul(hash ^ group.charCodeAt(at), 0x01000193)
  return Math.floor(((Math.imul(hash, 0x9e3779b1) >>> 0) / 2 ** 32) * lanes)
}

function countLanes<T>({ concurrency = 1, maxConcurrency }: WriterOptions<T>): number {
  const most = count('maxConcurrency', maxConcurrency ?? (concurrency === 'auto' ? MAX_CONCURRENCY : 1))
  return Math.min(
    concurrency === 'auto' ? most : Math.max(count('concurrency', concurrency), most),
    MOST_LANES,
  )
}

/**
 * The options that keep the items of each group in order. A service may fail one item of a request and store the next,
 * so a batch holds at most one of a group. And a group always takes the same lane, whose batches core sends one at a
 * time, retries included. A `key` for each group would do that too, but with batches of one item.
 */
export function inLanes<T>(groupOf: (item: T) => string, options: WriterOptions<T>): WriterOptions<T> {
  const { key, splitBefore } = options
  if (key !== undefined) invalid('key', 'left out, since this writer keeps its own order', key)
  const lanes = countLanes(options)
  return {
    key: item => laneOf(groupOf(item), lanes),
    splitBefore(item, items) {
      const group = groupOf(item)
      return items.some(other => groupOf(other) === group) || !!splitBefore?.(item, items)
    },
  }
}
