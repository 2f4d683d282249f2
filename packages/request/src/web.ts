// All that needs no Node stream. Bundlers for browsers take this in place of index.ts.
export { BatchError, OversizeError, type Rate, type RateLimiter, rateLimiter } from '@batch/core'
export type { RequestCache } from './cache.js'
export type { RequestHandler, RequestOptions } from './callers.js'
export { HttpError } from './http/http-error.js'
export { type PostJsonInit, postJson } from './http/post-json.js'
export { type BatchRequests, type BatchRequestsOptions, batchRequests } from './loader.js'
