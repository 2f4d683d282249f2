// What the other @batch packages build on. They are released together, so this entry may change at any time.

export { pullBatches } from './batches.js'
export type { Batch } from './batching/batch.js'
export { tracer } from './batching/batch.js'
export { byteLength, type CheckedLimits, checkLimits } from './batching/limits.js'
export { ReadyBatches } from './batching/ready-batches.js'
export { Attempt, type AttemptResult, type DirectUse, direct, offerDirect } from './delivery/attempt.js'
export { Dispatcher } from './delivery/dispatcher.js'
export { checkAsGiven, forHolders, itemsOf } from './delivery/holders.js'
export { type RetryState, retryOrBisect } from './delivery/retry.js'
export type { Adjustment, Controls } from './delivery/settings.js'
export { checkSettings, type FixedSettings } from './delivery/settings.js'
export { messageOf, nonRetryable, shareIdentity, toError } from './errors.js'
export { isLongInteger, parseJson, quoteNumbers, stringifyJson, withoutMark } from './shared/json.js'
export { joinSignals } from './shared/signals.js'
export { decode, encode, isJson } from './shared/stored-values.js'
export { interruptible, ownBytes, ownChunk } from './shared/streams.js'
export {
  abortSignal,
  array,
  callback,
  callbacks,
  checkOptions,
  count,
  flag,
  invalid,
  nameList,
  toBytes,
  toMilliseconds,
  warnOfAliases,
  warnOfTypos,
} from './support/checks.js'
export { isPromise, soon, warnOnce } from './support/host.js'
export { Queue } from './support/queue.js'
