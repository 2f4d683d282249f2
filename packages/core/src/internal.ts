// What the other @batch packages build on. They are released together, so this entry may change at any time.

export { pullBatches } from './batches.js'
export { type Batch, type Ticket, trace } from './batching/batch.js'
export { byteLength, type CheckedLimits, checkLimits } from './batching/limits.js'
export { ReadyBatches } from './batching/ready-batches.js'
export {
  Attempt,
  type AttemptResult,
  type DirectUse,
  direct,
  offerDirect,
  randomUuid,
} from './delivery/attempt.js'
export { type Controls, Dispatcher } from './delivery/dispatcher.js'
export { pendingPositions, type RetryState, retryOrBisect } from './delivery/retry.js'
export {
  CheckedOptions,
  checkBatcherLimits,
  checkSettings,
  type DispatcherSetup,
  type FixedSettings,
  overrideOptions,
} from './delivery/settings.js'
export { messageOf, neverResend, nonRetryable, shareIdentity } from './errors.js'
export type { Adjustment } from './options.js'
export { isLongInteger, parseJson, quoteNumbers, stringifyJson, withoutMark } from './shared/json.js'
export { joinSignals, onAbort } from './shared/signals.js'
export { decode, encode, isJson } from './shared/stored-values.js'
export {
  bufferedChunks,
  interruptible,
  isIdle,
  ownBytes,
  ownChunk,
  toError,
  whenRead,
} from './shared/streams.js'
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
} from './support/checks.js'
export { isPromise, presentContext, soon, warnOnce } from './support/host.js'
export { InOrder, Queue } from './support/queue.js'
