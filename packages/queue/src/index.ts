export type { FailedBatch, ListedBatch } from './failed.js'
export { type BatchQueue, batchQueue, type QueueOptions, type QueueStatus } from './queue.js'
export type { QueueWorker, WorkOptions } from './worker.js'
