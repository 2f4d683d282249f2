export { BatchStream } from './batch-stream.js'
export type { BatchOptions } from './relay.js'
