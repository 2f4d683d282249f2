import type { Failure } from '@batch/core'
import { messageOf, type Outcome, type Policy, triage } from '@batch/core/internal'
import { type Progress, type Stored, undelivered } from './job.js'

/** Where a job stands as its attempt begins. One that had failed, and is back, starts over with what is left. */
export function resume(stored: Stored): Progress {
  const { progress } = stored
  if (progress && (progress.parts.length || !progress.errors.length)) return progress
  return { ...progress, parts: [undelivered(stored)], attempt: 1, errors: [] }
}

/** Records how the attempt at the first part has ended. Returns the milliseconds to wait before the next. */
export function record(
  stored: Stored,
  progress: Progress,
  outcome: Outcome,
  policy: Policy<unknown>,
): number {
  const [part = [], ...later] = progress.parts
  const [, threw] = outcome
  if (stored.reply && !threw) keepResult(stored, progress, part, outcome)

  const failed: Failure<number>[] = []
  const [again, backoff, pause, halves] = triage(
    part,
    outcome,
    progress.attempt,
    policy,
    failed,
    (test, error) => test(error),
  )
  for (const { item, error } of failed) progress.errors.push([item, messageOf(error)])
  progress.parts = [again, ...halves].filter(each => each.length).concat(later)
  progress.attempt = again.length ? progress.attempt + 1 : 1
  return again.length ? Math.max(backoff, pause) : 0
}

/** A batch that goes in parts has its results put back by position. */
function keepResult({ items }: Stored, progress: Progress, part: number[], [value, , marked]: Outcome): void {
  if (part.length === items.length && !marked.size) {
    progress.result = value
    return
  }
  progress.result ??= items.map(() => undefined)
  for (const [at, position] of part.entries()) {
    if (!marked.has(at)) (progress.result as unknown[])[position] = Object(value)[at]
  }
}
