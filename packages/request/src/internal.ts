// What the other @batch packages build on. They are released together, so this entry may change at any time.
export { bulkFailures } from './http/bulk-reply.js'
export { Endpoint, type EndpointInit } from './http/endpoint.js'
export { parseReply, type Reply } from './http/reply.js'
export type { Answer, Outgoing, Transport } from './http/transport.js'
