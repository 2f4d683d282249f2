export { BatchError, OversizeError } from '@batch/core'
export { type BatchWriter, batchWriter } from './batch-writer.js'
export type { WriterOptions } from './options.js'
