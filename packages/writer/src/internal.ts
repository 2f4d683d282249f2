// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { type Accounts, Writer } from './batch-writer.js'
export { type Callback, Intake, type OpenDispatcher } from './intake.js'
export { streamOptions } from './options.js'
