import { batches } from '@batch/core'
import { invalid } from '@batch/core/internal'
import type { AbstractCursor } from 'mongodb'
import { batchSize, type ReadOptions } from '../reading.js'

/** Reads the cursor of a `find` or an `aggregate` as batches. Leaving the loop closes the cursor. */
export function readMongo<T>(cursor: AbstractCursor<T>, options: ReadOptions = {}): AsyncGenerator<T[]> {
  const size = batchSize(options)
  if (typeof cursor?.batchSize !== 'function') invalid('cursor', 'the result of find or aggregate', cursor)
  return batches(cursor.batchSize(size), { size })
}
