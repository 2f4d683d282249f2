import { type AttemptResult, type FixedSettings, messageOf, retryOrBisect } from '@batch/core/internal'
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
  result: AttemptResult,
  policy: FixedSettings<unknown>,
): number {
  if (stored.reply && !result.threw) keepResult(stored, progress, result)
  const { failures, backoff, pause } = retryOrBisect(progress, result, policy.retry, { now: Date.now() })
  for (const { position, error } of failures) progress.errors.push([position, messageOf(error)])
  return progress.attempt > 1 ? Math.max(backoff, pause) : 0
}

/** A batch that goes in parts has its results put back by position. */
function keepResult({ items }: Stored, progress: Progress, { value, itemErrors }: AttemptResult): void {
  const [part = []] = progress.parts
  if (part.length === items.length && !itemErrors.size) {
    progress.result = value
    return
  }
  progress.result ??= items.map(() => undefined)
  for (const [at, position] of part.entries()) {
    if (!itemErrors.has(at)) (progress.result as unknown[])[position] = Object(value)[at]
  }
}
