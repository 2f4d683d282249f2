export { BatchError, OversizeError } from '@batch/core'
export type { Damage } from './log/damage.js'
export { batchSpool, type Spool, type SpoolOptions } from './spool.js'
export type { SpoolWorker } from './worker.js'
