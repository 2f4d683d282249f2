export { BatchError, OversizeError } from '@batch/core'
export { type BatchWriter, batchWriter, type WriterOptions } from './batch-writer.js'
