import { type Fault, isNetworkError } from '../errors.js'

const THROTTLED =
  /Throttl|^(ProvisionedThroughputExceeded|RequestLimitExceeded|LimitExceeded|TooManyRequests)/
const PASSING = /^(Internal|ServiceUnavailable|RequestTimeout|ReplicatedWriteConflict|UnansweredError$)/
/** Kinesis is spoken to over HTTP/2, whose broken connections have errors of their own. */
const BROKEN_HTTP2 = /ERR_HTTP2_|NGHTTP2_|http2 request did not get a response/
/** Keys and permissions. SQS and Kinesis may tell of these for each item, but no item is to blame. */
const FORBIDDEN = /^KMS|AccessDenied/i
const INVALID =
  /^(Validation(Exception|Error)|Invalid(Argument|ParameterValue|MessageContents|Attribute)|ItemCollectionSizeLimit)/
/** A wrong target or setting is reported under the same names as a bad item. */
const MISCONFIGURED = /QueueUrl|Stream ?(Name|ARN)|Table ?(Name|ARN)|ContentBasedDeduplication/i

/** What a reply says of one item. As in the SDK's own errors, the name is the service's code. */
export class ItemError extends Error {
  /** Whether the service blames the item. */
  readonly senderFault: boolean

  constructor(code: string, message: string | undefined, senderFault = false) {
    super(message ?? code)
    this.name = code
    this.senderFault = senderFault
  }
}

/** For an item that a reply counts neither as stored nor as failed. */
export function unanswered(service: string): ItemError {
  return new ItemError('UnansweredError', `The reply of ${service} does not say what became of the item`)
}

/** Where the body is not JSON, as from a gateway, older releases of the SDK keep only the response. */
function statusOf(error: unknown): number {
  const { $metadata, $response } = Object(error)
  return $metadata?.httpStatusCode ?? $response?.statusCode
}

export function isThrottle(error: unknown): boolean {
  const { name } = Object(error)
  return THROTTLED.test(name) || name === 'UnprocessedItem' || statusOf(error) === 429
}

export function isTooLarge(error: unknown): boolean {
  return /BatchRequestTooLong/.test(Object(error).name) || statusOf(error) === 413
}

export function faultOf(error: unknown): Fault {
  const { name, code, message } = Object(error)
  if (isThrottle(error) || PASSING.test(name) || statusOf(error) >= 500) return 'passing'
  if (FORBIDDEN.test(name) || (INVALID.test(name) && MISCONFIGURED.test(message))) return 'lasting'
  if (error instanceof ItemError) return error.senderFault ? 'data' : 'passing'
  if (INVALID.test(name) || isTooLarge(error)) return 'data'
  return isNetworkError(error) || BROKEN_HTTP2.test(`${code} ${message}`) ? 'passing' : 'lasting'
}
