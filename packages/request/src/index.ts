export { type RequestStream, type RequestStreamOptions, requestStream, requestWriter } from './streams.js'
export * from './web.js'
