import { checkOptions, count, invalid, warnOfAliases } from '@batch/core/internal'

export type Row = Record<string, unknown>

export interface ReadOptions {
  /** Most rows in a batch. Default 1,000. */
  size?: number | undefined
}

export function batchSize(options: ReadOptions): number {
  checkOptions(options)
  warnOfAliases(options, { size: ['batchSize', 'maxBatchSize', 'chunkSize', 'fetchSize'] })
  const size = count('size', options.size ?? 1000)
  return size < 2 ** 31 ? size : invalid('size', 'less than 2147483648', size)
}
