export { type RequestStream, requestStream } from './request-stream.js'
export { type RequestStreamOptions, requestWriter } from './request-writer.js'
export * from './web.js'
