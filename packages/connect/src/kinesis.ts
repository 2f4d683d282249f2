export { type KinesisWriterOptions, kinesisWriter } from './kinesis/writer.js'
