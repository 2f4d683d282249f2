// All that needs no Node stream. Bundlers for browsers take this in place of index.ts.
export { BatchError, OversizeError, type Rate, type RateLimiter, rateLimiter } from '@batch/core'
export { type BatchRequests, type BatchRequestsOptions, batchRequests } from './batch-requests.js'
export type { RequestHandler, RequestOptions } from './calls.js'
export { HttpError } from './http/http-error.js'
export { type PostJsonInit, postJson } from './http/post-json.js'
export type { RequestCache } from './result-cache.js'
