import type { Trouble } from '../auto/meter.js'
import type { AttemptResult } from './attempt.js'
import type { RetryPolicy } from './settings.js'

/** What is left to do for a batch. It is plain data, so that the queue can store it between attempts. */
export interface RetryState {
  /** The positions of the items that are still to be sent, one part to an attempt, in order. */
  parts: number[][]
  /** The number of the first part's next attempt, from 1. */
  attempt: number
  /** How many of its earlier attempts spent no retry, since the tuner was to blame. */
  freeRetries?: number
}

interface FailedPosition {
  position: number
  error: unknown
}

export interface Verdict {
  /** The items that have finally failed. */
  failures: FailedPosition[]
  /** Milliseconds to wait before the next attempt at this batch. */
  backoff: number
  /** The longest `retryAfter` among the errors, up to `maxRetryAfter`, or 0. */
  pause: number
}

/** How often the same items go again for free. A sink that still refuses them is not just answering a trial. */
const MOST_FREE_RETRIES = 12

/**
 * Decides what becomes of each item that the attempt at the first part did not deliver, and updates the state:
 *
 * 1. If the handler threw that the part is too large, its items go again in two halves.
 * 2. Else it is retried: for free where the tuner `provoked` the error, or while retries are left and `when` allows it.
 * 3. Else, if the handler threw for several items and `bisect` allows it, they go again in two halves.
 * 4. Else it has finally failed.
 *
 * Each half has its own retries.
 */
export function retryOrBisect(
  state: RetryState,
  result: AttemptResult,
  policy: RetryPolicy,
  provoked?: Trouble,
): Verdict {
  const { retries, when, bisect } = policy
  const { attempt, freeRetries = 0 } = state
  const [part = [], ...later] = state.parts
  const isTooLarge = result.threw && Object(result.value).tooLarge === true
  const again: number[] = []
  const failures: FailedPosition[] = []
  let isFree = true
  let pause = 0
  for (const failure of failuresOf(part, result)) {
    const { position, error } = failure
    pause = Math.max(pause, Number(Object(error).retryAfter) || 0)
    if (isTooLarge && error === result.value) failures.push(failure)
    else if (freeRetries < MOST_FREE_RETRIES && isFreeRetry(error, provoked, policy)) again.push(position)
    else if (attempt - freeRetries <= retries && when(error)) {
      again.push(position)
      isFree = false
    } else failures.push(failure)
  }
  const isHalved = isTooLarge ? part.length > 1 : result.threw && failures.length > 1 && bisect(result.value)
  const halves = isHalved ? halve(failures.map(({ position }) => position)) : []

  state.parts = [again, ...halves, ...later].filter(positions => positions.length)
  state.attempt = again.length ? attempt + 1 : 1
  if (provoked || freeRetries) state.freeRetries = again.length ? freeRetries + Number(isFree) : 0
  return {
    failures: isHalved ? [] : failures,
    // After the tuner's own mistake, a sink that names its wait needs no longer one.
    backoff: again.length ? backoff(isFree && pause ? 1 : attempt, policy) : 0,
    pause: Math.min(pause, policy.maxRetryAfter),
  }
}

/** A refusal has written nothing. A timeout may have, so it goes again only for a user who allows retries. */
function isFreeRetry(error: unknown, provoked: Trouble | undefined, { retries, when }: RetryPolicy): boolean {
  if (provoked === 'overloaded') return Object(error).overloaded === true
  return provoked === 'timeout' && retries > 0 && when(error)
}

/** The first part is delivered. */
export function finishPart(state: RetryState): void {
  state.parts.shift()
  state.attempt = 1
  state.freeRetries = 0
}

/** Cuts the first part into parts of at most `size`, and so an empty one into none. Each has its own retries. */
export function cutToSize(state: RetryState, size: number): void {
  const [part] = state.parts
  if (!part || (part.length && part.length <= size)) return
  const pieces: number[][] = []
  for (let at = 0; at < part.length; at += size) pieces.push(part.slice(at, at + size))
  state.parts = pieces.concat(state.parts.slice(1))
}

/** An item that was given to `fail` keeps its own error, even if the handler then threw. */
function failuresOf(part: readonly number[], { threw, value, itemErrors }: AttemptResult): FailedPosition[] {
  return part.flatMap((position, at) => {
    if (itemErrors.has(at)) return { position, error: itemErrors.get(at) }
    return threw ? { position, error: value } : []
  })
}

function halve(part: number[]): number[][] {
  const middle = Math.ceil(part.length / 2)
  return [part.slice(0, middle), part.slice(middle)]
}

/** Each wait is twice the one before, and jitter takes up to half off. */
function backoff(attempt: number, { delay, maxDelay }: RetryPolicy): number {
  // After a thousand attempts the factor is infinite, and zero times that is no number.
  if (delay === 0) return 0
  return Math.min(delay * 2 ** (attempt - 1), maxDelay) * (1 - Math.random() / 2)
}
