export { Accumulator } from './accumulator.js'
export { Batcher, type BatcherOptions } from './batcher.js'
export { batches } from './batches.js'
export type {
  AttemptEvent,
  BatchContext,
  DeliveryOptions,
  Failure,
  Handler,
  RetryOptions,
  Stats,
} from './delivery.js'
export { BatchError, OversizeError } from './errors.js'
export type { BatchInfo, Limits, Reason } from './limits.js'
export type { ByteSize, Duration } from './units.js'
