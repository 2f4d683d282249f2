import { neverResend, nonRetryable, stringifyJson } from '@batch/core/internal'
import type { Reply } from './response.js'

interface Match {
  /** For each item, the place of its result in the reply's array. */
  order: number[]
  /** The errors of the items whose result has one, by the item's position. */
  errors: Map<number, Error>
}

const REPLY_SHOWN = 200
const REASON_SHOWN = 1000

/**
 * Matches the array that was picked from a reply to the `count` items that were sent: by `index` where those number
 * the batch, and else by position. Throws unless there is a result for each item.
 */
export function matchResults(results: unknown, count: number, reply: Reply): Match {
  if (!Array.isArray(results)) throw unmatched(reply, 'has no array of results where one was expected')
  if (results.length !== count)
    throw unmatched(reply, `has ${counted(results.length, 'result')} for ${counted(count, 'item')}`)
  const order = orderByIndex(results) ?? [...results.keys()]
  const errors = new Map<number, Error>()
  for (const [position, place] of order.entries()) {
    const { error = null } = Object(results[place])
    if (error !== null && error !== false) errors.set(position, toError(error, reply))
  }
  return { order, errors }
}

/** Undefined unless the indexes are 0, 1, 2 and so on, in any order. */
function orderByIndex(results: unknown[]): number[] | undefined {
  const places = new Map(results.map((result, place) => [Object(result).index, place]))
  const order = results.map((_, position) => places.get(position))
  return order.every(place => place !== undefined) ? order : undefined
}

/** The server has judged this item, and would judge it the same again. */
function toError(error: unknown, { redact }: Reply): Error {
  const reason = redact(typeof error === 'string' ? error : stringifyJson(error)).slice(0, REASON_SHOWN)
  return nonRetryable(new Error(reason || 'The result has an empty error'))
}

/** Another attempt, whole or in halves, would repeat work that the server has done, and fare no better. */
function unmatched({ status, text, redact }: Reply, flaw: string): Error {
  const body = redact(text).trim().slice(0, REPLY_SHOWN)
  const message = `The ${status} reply ${flaw}. The reply: ${body || 'empty'}`
  return neverResend(Object.assign(new Error(message), { status, body }))
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
