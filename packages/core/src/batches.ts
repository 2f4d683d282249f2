import { type Limits, toRules } from './batching/limits.js'
import { pullBatches, type Source } from './batching/pull.js'

/**
 * Reads any iterable as batches. If the source throws, the items before that come out first. Leaving the loop
 * closes the source.
 */
export const batches = <T>(source: Source<T>, limits: Limits<T> = {}): AsyncGenerator<T[], void, undefined> =>
  pullBatches(source, toRules(limits), (ready, item) => ready.add(item))
