import { batches } from '@batch/core'
import { invalid } from '@batch/core/internal'
import type { AbstractCursor } from 'mongodb'
import { batchSize, type ReadOptions } from '../reading.js'

/** The driver ends quietly when its cursor or its client is closed, which would pass for the whole result. */
async function* toTheEnd<T>(cursor: AbstractCursor<T>): AsyncGenerator<T> {
  for await (const document of cursor) {
    yield document
    if (cursor.killed) throw new Error('The cursor or its client was closed before the end of the result')
  }
}

/** Reads the cursor of a `find` or an `aggregate` as batches. Leaving the loop closes the cursor. */
export function readMongo<T>(cursor: AbstractCursor<T>, options: ReadOptions = {}): AsyncGenerator<T[]> {
  const size = batchSize(options)
  if (typeof cursor?.batchSize !== 'function') invalid('cursor', 'the result of find or aggregate', cursor)
  return batches(toTheEnd(cursor.batchSize(size)), { size })
}
