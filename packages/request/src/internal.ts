// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { bulkBlame, bulkFailures } from './http/bulk-reply.js'
export { Endpoint, type EndpointInit } from './http/endpoint.js'
export { type Answer, parseReply, type Reply } from './http/response.js'
export { matchResults } from './http/results.js'
export type { Outgoing, Transport } from './http/transport.js'
