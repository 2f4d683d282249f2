// What the other @batch packages build on. They are released together, so this entry may change at any time.
export type { Batch } from './batching/batch.js'
export { byteLength } from './batching/byte-length.js'
export { type Rules, toRules } from './batching/limits.js'
export { pullBatches } from './batching/pull.js'
export { ReadyBatches } from './batching/ready-batches.js'
export { tracer } from './batching/trace.js'
export { Attempt, type AttemptResult } from './delivery/attempt.js'
export { type DirectUse, direct, offerDirect } from './delivery/direct.js'
export { Dispatcher } from './delivery/dispatcher.js'
export { checkAsGiven, forHolders, itemsOf } from './delivery/holders.js'
export { type Policy, toPolicy } from './delivery/policy.js'
export { type Remainder, retryOrBisect } from './delivery/retry.js'
export type { Adjustment, Controls } from './delivery/tuning.js'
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
} from './support/checks.js'
export { shareIdentity } from './support/identity.js'
export { interruptible } from './support/interruptible.js'
export { joinSignals } from './support/joined-signal.js'
export { isLongInteger, parseJson, quoteNumbers, stringifyJson, withoutMark } from './support/json.js'
export { warnOfAliases, warnOfTypos } from './support/misnamed.js'
export { ownBytes, ownChunk } from './support/own-bytes.js'
export { Queue } from './support/queue.js'
export { decode, encode, isJson } from './support/stored-values.js'
export { final, messageOf, toError } from './support/thrown.js'
export { isPromise, soon } from './support/timing.js'
export { toBytes, toMilliseconds } from './support/units.js'
export { warnOnce } from './support/warn-once.js'
