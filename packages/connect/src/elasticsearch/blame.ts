import { HttpError } from '@batch/request'
import type { Fault } from '../errors.js'

/** An item is bad, or its id is taken, or it is too large. */
const ABOUT_AN_ITEM = [400, 409, 413]

/** These come as a 400 for each item, though no item would fare better. */
const ABOUT_THE_INDEX = [
  'index_closed_exception',
  'invalid_index_name_exception',
  'routing_missing_exception',
  'validation_exception',
]
/** So do these, under a type that bad values have too. */
const ABOUT_THE_SETUP =
  /^[^:]+: illegal_argument_exception: (only write ops with an op_type of create|no write index is defined|pipeline with id \[.*\] does not exist|index request targeting data stream|Validation Failed)/

/** Whose fault it is that a request, or one action in it, has failed. */
export function faultOf(error: unknown): Fault {
  const { status, type, message, retryable, tooLarge } = Object(error)
  // An ingest pipeline that turns a document down does so with a 500.
  if (tooLarge || type === 'fail_processor_exception') return 'data'
  if (retryable) return 'passing'
  // Each action was checked before it went, so no item is why a whole request is refused.
  if (error instanceof HttpError || !ABOUT_AN_ITEM.includes(status)) return 'lasting'
  return ABOUT_THE_INDEX.includes(type) || ABOUT_THE_SETUP.test(message) ? 'lasting' : 'data'
}

/** Whether the server has said no, or was never reached. After any other passing fault, it may have the items. */
export function isTurnedAway(error: unknown): boolean {
  const { status, overloaded, code } = Object(error)
  if (error instanceof HttpError) return overloaded
  return status !== undefined || code === 'ECONNREFUSED'
}
