export { throughStream } from './node/through-stream.js'
export { type ReadOptions, toReadable, toTransform } from './node/to-stream.js'
