import type { Outcome } from './attempt.js'
import type { Failure, RetryPolicy } from './delivery.js'

type Verdict<T> = [
  /** The items to retry. */
  again: T[],
  /** Milliseconds to wait before that. */
  backoff: number,
  /** The longest `retryAfter` among the errors, or 0. */
  pause: number,
  /** Where the batch is bisected: to send in turn, each with its own retries. */
  halves: T[][],
]

/**
 * Decides what becomes of the items that an attempt did not deliver. Those that fail for good are added to `failed`.
 * `ask` puts an error to one of the user's tests.
 */
export const triage = <T>(
  items: readonly T[],
  [value, threw, marked]: Outcome,
  attempt: number,
  { retries, delay, maxDelay = Math.max(delay, 30_000), when, bisect }: RetryPolicy,
  failed: Failure<T>[],
  ask: (test: (error: unknown) => boolean, error: unknown) => boolean | undefined,
): Verdict<T> => {
  const again: T[] = []
  const before = failed.length
  let pause = 0
  items.forEach((item, at) => {
    const error = marked.has(at) ? marked.get(at) : value
    if (marked.has(at) || threw) {
      pause = Math.max(pause, Number((error as { retryAfter?: unknown })?.retryAfter) || 0)
      if (attempt <= retries && ask(when, error)) again.push(item)
      else failed.push({ item, error })
    }
  })
  const suspects =
    threw &&
    failed.length > before + 1 &&
    bisect &&
    ask(bisect, value) &&
    failed.splice(before).map(failure => failure.item)
  return [
    again,
    delay && Math.min(delay * 2 ** (attempt - 1), maxDelay) * (1 - Math.random() / 2),
    pause,
    suspects ? [suspects.splice(0, (suspects.length + 1) / 2), suspects] : [],
  ]
}
