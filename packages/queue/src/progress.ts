import { type Attempt, messageOf, type Policy, retryDelay } from '@batch/core/internal'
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
  attempt: Attempt<unknown>,
  policy: Policy<unknown>,
): number {
  const [part = [], ...later] = progress.parts
  const { threw, value, marked } = attempt
  if (stored.reply && !threw) keepResult(stored, progress, part, attempt)

  const again: number[] = []
  const final: [number, unknown][] = []
  let pause = 0
  for (let at = 0; (threw || marked) && at < part.length; at++) {
    if (!threw && !marked?.has(at)) continue
    const error = marked?.has(at) ? marked.get(at) : value
    if (progress.attempt <= policy.retries && policy.when(error)) again.push(part[at] as number)
    else final.push([part[at] as number, error])
    pause = Math.max(pause, Number(Object(error).retryAfter) || 0)
  }

  const { bisect } = policy
  if (threw && final.length > 1 && (typeof bisect === 'function' ? bisect(value) : bisect)) {
    const suspects = final.map(([position]) => position)
    later.unshift(suspects.splice(0, Math.ceil(suspects.length / 2)), suspects)
  } else {
    for (const [position, error] of final) progress.errors.push([position, messageOf(error)])
  }

  const delay = again.length ? Math.max(retryDelay(policy, progress.attempt), pause) : 0
  progress.parts = again.length ? [again, ...later] : later
  progress.attempt = again.length ? progress.attempt + 1 : 1
  return delay
}

/** A batch that goes in parts has its results put back by position. */
function keepResult(
  { items }: Stored,
  progress: Progress,
  part: number[],
  { value, marked }: Attempt<unknown>,
): void {
  if (part.length === items.length && !marked) {
    progress.result = value
    return
  }
  progress.result ??= items.map(() => undefined)
  for (const [at, position] of part.entries()) {
    if (!marked?.has(at)) (progress.result as unknown[])[position] = Object(value)[at]
  }
}
