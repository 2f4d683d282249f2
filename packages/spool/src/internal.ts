// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { type Lock, lock } from './lock.js'
export type { Damage } from './log/damage.js'
export { DEFAULT_MAX_BYTES, Log } from './log/log.js'
export type { Entry, Reader } from './log/reader.js'
