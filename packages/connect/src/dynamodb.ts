export { type DynamoWriterOptions, dynamoWriter } from './dynamodb/writer.js'
