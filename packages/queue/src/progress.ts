import { type AttemptResult, type FixedSettings, messageOf, retryOrBisect } from '@batch/core/internal'
import { type Progress, type Stored, undelivered } from './job.js'

/** Where a job stands as its attempt begins. One that had failed, and is back, starts over with what is left. */
export function resume(stored: Stored, { retry }: FixedSettings<unknown>): Progress {
  const { progress } = stored
  if (!progress || (!progress.parts.length && progress.errors.length)) {
    const result = progress?.result
    return { parts: [undelivered(stored)], attempt: 1, errors: [], ...(result !== undefined && { result }) }
  }
  if (!progress.suspects) return progress

  // A worker without `waitOut` sends suspects as ordinary parts, so only those still among the parts count.
  const suspects = new Set(progress.suspects)
  const others = progress.parts.filter(part => !part.every(at => suspects.has(at)))
  if (!retry.waitOut || !others.length) return { ...progress, suspects: undefined }
  const left = progress.parts.filter(part => !others.includes(part)).flat()
  return { ...progress, parts: others, suspects: left }
}

/** The form that is stored has the suspects as its last parts too, where every release looks for what is left. */
export function toSaved(progress: Progress): Progress {
  return { ...progress, parts: progress.parts.concat((progress.suspects ?? []).map(at => [at])) }
}

/** Records how the attempt at the first part has ended. `delay` is the milliseconds to wait before the next. */
export function record(
  stored: Stored,
  progress: Progress,
  result: AttemptResult,
  policy: FixedSettings<unknown>,
): Pick<ReturnType<typeof retryOrBisect>, 'outage' | 'giveUp'> & { delay: number } {
  if (stored.reply && !result.threw) keepResult(stored, progress, result)
  // The time of day is the only clock that workers share.
  const verdict = retryOrBisect(progress, result, policy.retry, { now: Date.now() })
  for (const { position, error } of verdict.failures) progress.errors.push([position, messageOf(error)])
  return { ...verdict, delay: progress.attempt > 1 ? Math.max(verdict.backoff, verdict.pause) : 0 }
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
