export { Accumulator } from './accumulator.js'
export { Batcher } from './batcher.js'
export { batches } from './batches.js'
export { rateLimiter } from './delivery/rate.js'
export { BatchError, OversizeError } from './errors.js'
export type {
  AttemptEvent,
  BatchContext,
  BatchInfo,
  Failure,
  Handler,
  Reason,
  Stats,
  Status,
} from './handler.js'
export type {
  BatcherOptions,
  ByteSize,
  DeliveryOptions,
  Duration,
  Limits,
  Rate,
  RateLimiter,
  RetryOptions,
} from './options.js'
