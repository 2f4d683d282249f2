// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { ChunkDecoder } from './chunk-decoder.js'
export { Decoder } from './decoder.js'
export { DamagedText, placed } from './errors.js'
export { LineQueue, LONGEST } from './line-queue.js'
export { BYTES } from './medium.js'
export { Transcoder } from './transcoder.js'
export { WholeCharacters } from './whole-characters.js'
export { WholeLines } from './whole-lines.js'
