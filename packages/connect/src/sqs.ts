export { type SqsWriterOptions, sqsWriter } from './sqs/writer.js'
