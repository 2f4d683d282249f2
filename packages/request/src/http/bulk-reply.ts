import { nonRetryable } from '@batch/core/internal'
import { type Blame, classifyStatus, HttpError } from './http-error.js'
import { parseReply, type Reply } from './response.js'

/** What Elasticsearch or OpenSearch says of one action. */
interface ActionResult {
  action: string
  status: number
  /** Its index and id, where the reply has them. */
  document: string | undefined
  result?: unknown
  error?: unknown
}

const REPLY_SHOWN = 200
const REASON_SHOWN = 1000

/** An item is bad, or its id is taken, or it is too large. */
const ABOUT_AN_ITEM = [400, 409, 413]

/** Elasticsearch answers 201 for a document that it has rejected and put aside, and gives no error of its own. */
const IN_FAILURE_STORE = {
  type: 'failure_store_used',
  reason: "the document was rejected, and is in the data stream's failure store with the reason",
}

/** An ingest pipeline turns a document down with a 500, and an update of one that is not there gets a 404. */
const ABOUT_A_DOCUMENT = [
  'fail_processor_exception',
  'find_match',
  'document_missing_exception',
  IN_FAILURE_STORE.type,
]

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

/**
 * The actions that a `_bulk` reply reports as failed, by position. Each error has the item's `status` and the
 * service's `type`, and says whether it is `retryable`, `overloaded` and an `outage`, and whether it `isOvertaken`
 * by a later action on its document. Throws unless all `count` are accounted for.
 */
export function bulkFailures(reply: Reply, count: number): Map<number, Error> {
  // The reply is one JSON object, even where it bears the request's content type.
  const { items, errors } = Object(parseReply({ ...reply, type: null }))
  if (!Array.isArray(items)) throw unreadable(reply, 'has no list of items')
  if (items.length !== count)
    throw unreadable(reply, `lists ${items.length} items for the ${count} that were sent`)
  const failures = new Map<number, Error>()
  const failedOn = new Map<string, Error[]>()
  for (const [position, item] of items.entries()) {
    const actionResult = resultOf(item)
    if (!actionResult) throw unreadable(reply, 'has an item with no status')
    const { document } = actionResult
    const earlier = (document && failedOn.get(document)) || []
    if (isDone(actionResult, errors)) {
      // To wait and send these again would undo this action.
      for (const error of earlier.splice(0)) Object.assign(error, { isOvertaken: true, outage: false })
      continue
    }
    const error = toError(actionResult, reply)
    failures.set(position, error)
    if (document) failedOn.set(document, [...earlier, error])
  }
  if (errors === true && failures.size === 0)
    throw unreadable(reply, 'reports errors, but not for which items')
  return failures
}

/** Whose fault it is that a `_bulk` request, or one action in it, has failed. The actions must be well formed. */
export function bulkBlame(error: unknown): Blame {
  const { status, type, message, tooLarge } = Object(error)
  if (tooLarge || ABOUT_A_DOCUMENT.includes(type)) return 'items'
  if (classifyStatus(status).blame === 'unclear') return 'unclear'
  // No well-formed action is why a whole request is refused.
  if (error instanceof HttpError || !ABOUT_AN_ITEM.includes(status)) return 'sink'
  return ABOUT_THE_INDEX.includes(type) || ABOUT_THE_SETUP.test(message) ? 'sink' : 'items'
}

function resultOf(item: unknown): ActionResult | undefined {
  const [action = '', details] = Object.entries(Object(item))[0] ?? []
  const { status, result, error: given, failure_store, _index, _id } = Object(details)
  const error = given ?? (failure_store === 'used' ? IN_FAILURE_STORE : undefined)
  // No index has a slash in its name.
  const document = _id ? `${_index}/${_id}` : undefined
  return Number.isInteger(status) ? { action, status, document, result, error } : undefined
}

function isDone({ action, status, result, error }: ActionResult, errors: unknown): boolean {
  if (error) return false
  // The service does not count it as a failure that a document to be deleted is gone already.
  if (action === 'delete' && status === 404) return result === 'not_found' || errors === false
  return status >= 200 && status <= 299
}

function toError({ action, status, error }: ActionResult, { redact }: Reply): Error {
  const reason = redact(reasonOf(error)).slice(0, REASON_SHOWN)
  const { retryable, overloaded } = classifyStatus(status)
  const { type } = Object(error)
  const failure = Object.assign(new Error(`${action} failed with ${status}${reason && `: ${reason}`}`), {
    status,
    type,
    // A request that timed out may go again, but one action's 408 is final.
    retryable: retryable && status !== 408 && !ABOUT_A_DOCUMENT.includes(type),
    overloaded,
  })
  return Object.assign(failure, { outage: bulkBlame(failure) === 'sink' })
}

function reasonOf(error: unknown): string {
  if (typeof error === 'string') return error
  const { type, reason, caused_by: cause } = Object(error)
  const own = [type, reason].filter(Boolean).join(': ')
  return cause ? `${own}, caused by ${reasonOf(cause)}` : own
}

/** Another attempt, whole or in halves, would repeat whatever was taken. */
function unreadable({ status, text, redact }: Reply, flaw: string): Error {
  const body = redact(text).slice(0, REPLY_SHOWN)
  const message =
    `The ${status} reply ${flaw}, so it does not say what was stored. ` +
    `The URL must lead to _bulk, and a filter_path must keep items.*.status. The reply: ${body || 'empty'}`
  return nonRetryable(Object.assign(new Error(message), { status, body, bisect: false }))
}
