import type { AttemptResult } from './attempt.js'
import type { Failure } from './handler.js'
import type { RetryPolicy } from './policy.js'

/** What is left to do for a batch. It is plain data, so that the queue can store it between attempts. */
export interface Remainder<T> {
  /** The items still to be sent, one part to an attempt, in order. */
  parts: T[][]
  /** The number of the first part's next attempt, from 1. */
  attempt: number
}

export interface Verdict<T> {
  /** The items that have finally failed. */
  failures: Failure<T>[]
  /** Milliseconds to wait before the next attempt at this batch. */
  backoff: number
  /** The longest `retryAfter` among the errors, up to `maxRetryAfter`, or 0. */
  pause: number
}

/**
 * Decides what becomes of each item that the attempt at the first part did not deliver, and updates the remainder:
 *
 * 1. It is retried, while retries are left and `when` allows it.
 * 2. Else, if the handler threw for several items and `bisect` allows it, they go again in two halves. Each half
 *    has its own retries.
 * 3. Else it has finally failed.
 */
export function retryOrBisect<T>(
  remainder: Remainder<T>,
  result: AttemptResult,
  policy: RetryPolicy,
): Verdict<T> {
  const { retries, when, bisect } = policy
  const { attempt } = remainder
  const [part = [], ...later] = remainder.parts
  const again: T[] = []
  const failures: Failure<T>[] = []
  let pause = 0
  for (const failure of failuresOf(part, result)) {
    pause = Math.max(pause, Number(Object(failure.error).retryAfter) || 0)
    if (attempt <= retries && when(failure.error)) again.push(failure.item)
    else failures.push(failure)
  }
  const isBisected = result.threw && failures.length > 1 && bisect(result.value)
  const halves = isBisected ? halve(failures.map(({ item }) => item)) : []

  remainder.parts = [again, ...halves, ...later].filter(items => items.length)
  remainder.attempt = again.length ? attempt + 1 : 1
  return {
    failures: isBisected ? [] : failures,
    backoff: again.length ? backoff(attempt, policy) : 0,
    pause: Math.min(pause, policy.maxRetryAfter),
  }
}

/** Cuts the first part into parts of at most `size`, and so an empty one into none. Each has its own retries. */
export function cutToSize<T>(remainder: Remainder<T>, size: number): void {
  const [part = [], ...later] = remainder.parts
  const pieces: T[][] = []
  for (let at = 0; at < part.length; at += size) pieces.push(part.slice(at, at + size))
  remainder.parts = pieces.concat(later)
}

/** An item that was given to `fail` keeps its own error, even if the handler then threw. */
function failuresOf<T>(items: readonly T[], { threw, value, marked }: AttemptResult): Failure<T>[] {
  if (!threw && !marked.size) return []
  return items.flatMap((item, at) => {
    if (marked.has(at)) return { item, error: marked.get(at) }
    return threw ? { item, error: value } : []
  })
}

function halve<T>(items: T[]): T[][] {
  const middle = Math.ceil(items.length / 2)
  return [items.slice(0, middle), items.slice(middle)]
}

/** Each wait is twice the one before, and jitter takes up to half off. */
function backoff(attempt: number, { delay, maxDelay }: RetryPolicy): number {
  // After a thousand attempts the factor is infinite, and zero times that is no number.
  if (delay === 0) return 0
  return Math.min(delay * 2 ** (attempt - 1), maxDelay) * (1 - Math.random() / 2)
}
