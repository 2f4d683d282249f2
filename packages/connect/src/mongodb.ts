export { readMongo } from './mongodb/reader.js'
export { type MongoWriterOptions, mongoWriter } from './mongodb/writer.js'
export type { ReadOptions } from './reading.js'
