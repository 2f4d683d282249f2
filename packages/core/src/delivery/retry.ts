import type { Trouble } from '../auto/meter.js'
import { mayResend } from '../errors.js'
import { type AttemptResult, longestPause } from './attempt.js'
import type { RetryPolicy } from './settings.js'

/** What is left to do for a batch. It is plain data, so that the queue can store it between attempts. */
export interface RetryState {
  /** The positions of the items that are still to be sent, one part to an attempt, in order. */
  parts: number[][]
  /** The number of the first part's next attempt, from 1. */
  attempt: number
  /** How many of its earlier attempts spent no retry. */
  freeRetries?: number | undefined

  /** The rest is only for `waitOut`. Whether the sink has taken an item of the batch. */
  hasDelivered?: boolean
  /** Since when the batch has waited, and after how many attempts. */
  outage?: { since: number; waits: number } | undefined
  /** While an unclear failure is bisected: the items that have failed alone. They go last. */
  suspects?: number[] | undefined
  /** Whether only suspects are left, each as a part. */
  isRetryingSuspects?: boolean
}

interface FailedPosition {
  position: number
  error: unknown
}

export interface Verdict {
  /** The items that have finally failed. */
  failures: FailedPosition[]
  /** Whether the batch is being bisected for its bad items. */
  isBisected: boolean
  /** Milliseconds to wait before the next attempt at this batch. */
  backoff: number
  /** The longest `retryAfter` among the errors, up to `maxRetryAfter`, or 0. */
  pause: number
  /** The error that the batch now waits out. */
  outage?: { cause: unknown }
  /** The same, where the limit of `waitOut` ends with the backoff. The work then stops. */
  giveUp?: { cause: unknown }
}

export interface Circumstances {
  /** Milliseconds, on any clock that all the attempts at a batch share. */
  now: number
  /** The attempt's trouble, if the tuner has caused it. */
  provoked?: Trouble | undefined
}

type Fate = 'retry' | 'free retry' | 'wait' | 'suspect' | 'fail'

/** How often the same items go again for free. A sink that still refuses them is not just answering a trial. */
const MOST_FREE_RETRIES = 12

/** With so many suspects and nothing delivered, as many again are tried before the sink is taken to be down. */
const MANY_SUSPECTS = 5

/** Decides what becomes of each item of the first part after its attempt, and updates the state. */
export function retryOrBisect(
  state: RetryState,
  result: AttemptResult,
  policy: RetryPolicy,
  { now, provoked }: Circumstances,
): Verdict {
  const { attempt, freeRetries = 0 } = state
  const part = state.parts.shift() ?? []
  const failed = failuresOf(part, result)
  const hasDelivered = failed.length < part.length
  if (hasDelivered && policy.waitOut) Object.assign(state, { hasDelivered, outage: undefined })

  const judge = (error: unknown, isThrown: boolean): Fate =>
    fateOf(error, { isThrown, hasDelivered, provoked }, state, policy)
  const fates = groupByFate(failed, result, judge)

  const isOversize = result.threw && isTooLarge(result.value)
  const isBisected =
    result.threw &&
    !isOversize &&
    mayResend(result.value) &&
    fates.fail.length > 1 &&
    policy.bisect(result.value)
  const isHalved = isBisected || (isOversize && part.length > 1)
  const suspected = fates.suspect.length
  const isSuspect = part.length === 1 && suspected === 1
  const again = positionsOf(fates.retry, fates['free retry'], fates.wait)
  const halves = halve(positionsOf(isHalved ? fates.fail : [], isSuspect ? [] : fates.suspect))
  state.parts.unshift(...[again, ...halves].filter(positions => positions.length))
  if (suspected) state.suspects = (state.suspects ?? []).concat(isSuspect ? part : [])

  const pause = Math.min(longestPause(failed.map(({ error }) => error)), policy.maxRetryAfter)
  const verdict: Verdict = {
    failures: isHalved ? [] : fates.fail,
    isBisected: isBisected || !!suspected,
    backoff: 0,
    pause,
  }
  if (again.length) {
    const isFree = !fates.retry.length
    state.attempt++
    if (isFree) state.freeRetries = freeRetries + 1
    // After the tuner's own mistake, a sink that names its wait needs no longer one.
    verdict.backoff = backoff(provoked ? (isFree && pause ? 1 : attempt) : attempt - freeRetries, policy)
    if (fates.wait[0]) waitOut(state, verdict, fates.wait[0].error, policy, now)
  } else if (isSinkDown(state)) {
    // It is whole again, and has had its retries.
    Object.assign(state, {
      parts: [pendingPositions(state)],
      suspects: undefined,
      attempt: policy.retries + 2,
      freeRetries: undefined,
    })
    waitOut(state, verdict, failed[0]?.error, policy, now)
  } else startNextPart(state, isSuspect)
  return verdict
}

/** What the handler threw is judged once, however many items it has failed. */
function groupByFate(
  failed: FailedPosition[],
  { threw, value }: AttemptResult,
  judge: (error: unknown, isThrown: boolean) => Fate,
): Record<Fate, FailedPosition[]> {
  const fates: Record<Fate, FailedPosition[]> = {
    retry: [],
    'free retry': [],
    wait: [],
    suspect: [],
    fail: [],
  }
  const ofThrown = threw ? judge(value, true) : undefined
  for (const failure of failed)
    fates[(failure.error === value && ofThrown) || judge(failure.error, false)].push(failure)
  return fates
}

/** What is known of an error besides itself. */
interface Occasion extends Pick<Circumstances, 'provoked'> {
  /** Whether the handler threw it, rather than give it to `fail`. */
  isThrown: boolean
  /** Whether the same attempt has delivered other items. */
  hasDelivered: boolean
}

/** An item that is to `fail` may still be bisected, with the others of its part. */
function fateOf(error: unknown, occasion: Occasion, state: RetryState, policy: RetryPolicy): Fate {
  const { attempt, freeRetries = 0 } = state
  const spent = attempt - 1 - freeRetries
  if (!mayResend(error) || (occasion.isThrown && isTooLarge(error))) return 'fail'
  if (freeRetries < MOST_FREE_RETRIES && isFreeRetry(error, occasion.provoked, policy)) return 'free retry'
  if (policy.waitOut?.isOutage(error)) return 'wait'
  if (policy.freeRetryAfterProgress && occasion.hasDelivered)
    return policy.when(error) ? 'free retry' : 'fail'
  if (!policy.waitOut || !occasion.isThrown)
    return spent < policy.retries && policy.when(error) ? 'retry' : 'fail'

  // The sink is believed if it blames the items. Otherwise it is unclear whose fault this is.
  if (!policy.when(error)) return 'fail'
  if (!policy.bisect(error)) return spent < policy.retries ? 'retry' : 'wait'
  if (state.isRetryingSuspects) return spent < Math.max(policy.retries, 1) ? 'retry' : 'fail'
  return spent < policy.retries && !state.suspects ? 'retry' : 'suspect'
}

/** A refusal has written nothing. Any other failure may have, so it goes again only for a user who allows retries. */
function isFreeRetry(error: unknown, provoked: Trouble | undefined, { retries, when }: RetryPolicy): boolean {
  if (provoked === 'overloaded') return Object(error).overloaded === true
  return (provoked === 'timeout' || provoked === 'error') && retries > 0 && when(error)
}

function isTooLarge(error: unknown): boolean {
  return Object(error).tooLarge === true
}

/** Backs off for as long as the limit leaves. A wait of 0 would keep timers and I/O from ever running. */
function waitOut(
  state: RetryState,
  verdict: Verdict,
  cause: unknown,
  policy: RetryPolicy,
  now: number,
): void {
  state.outage ??= { since: now, waits: 0 }
  const left = Math.max(state.outage.since + (policy.waitOut?.limit ?? 0) - now, 0)
  const delays = { delay: Math.max(policy.delay, 1), maxDelay: Math.max(policy.maxDelay, 1) }
  verdict.backoff = Math.min(backoff(++state.outage.waits, delays), left)
  verdict.outage = { cause }
  if (verdict.pause <= left && left > 0) return
  Object.assign(verdict, { backoff: left, giveUp: { cause } })
  state.outage = undefined
}

function isSinkDown({ suspects = [], parts, hasDelivered }: RetryState): boolean {
  return !hasDelivered && suspects.length >= (parts.length ? 2 * MANY_SUSPECTS : MANY_SUSPECTS)
}

function startNextPart(state: RetryState, hasNewSuspect: boolean): void {
  const { suspects, parts } = state
  if (suspects && !parts.length) {
    state.parts = suspects.sort(ascending).map(position => [position])
    Object.assign(state, { suspects: undefined, isRetryingSuspects: true })
  } else if (hasNewSuspect && suspects?.length === MANY_SUSPECTS && !state.hasDelivered) {
    // Bad items often stand together, so the next ones come from across the batch.
    const rest = parts.flat()
    const nth = (_: unknown, n: number): number =>
      rest[Math.ceil(((n + 1) * rest.length) / MANY_SUSPECTS) - 1] as number
    const picked = [...new Set(Array.from({ length: MANY_SUSPECTS }, nth))]
    const others = parts.map(part => part.filter(position => !picked.includes(position)))
    state.parts = [...picked.map(position => [position]), ...others.filter(part => part.length)]
  }
  state.attempt = state.isRetryingSuspects ? 2 : 1
  if (state.freeRetries) state.freeRetries = 0
}

/** The items that have no outcome yet, in their order. */
export function pendingPositions({ parts, suspects = [] }: RetryState): number[] {
  return parts.flat().concat(suspects).sort(ascending)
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
export function failuresOf(
  part: readonly number[],
  { threw, value, itemErrors }: AttemptResult,
): FailedPosition[] {
  if (!threw && !itemErrors.size) return []
  return part.flatMap((position, at) => {
    if (itemErrors.has(at)) return { position, error: itemErrors.get(at) }
    return threw ? { position, error: value } : []
  })
}

const ascending = (one: number, other: number): number => one - other

function positionsOf(...lists: FailedPosition[][]): number[] {
  return lists.flatMap(list => list.map(({ position }) => position)).sort(ascending)
}

function halve(part: number[]): number[][] {
  const middle = Math.ceil(part.length / 2)
  return [part.slice(0, middle), part.slice(middle)]
}

/** Each wait is twice the one before, and jitter takes up to half off. */
function backoff(attempt: number, { delay, maxDelay }: Pick<RetryPolicy, 'delay' | 'maxDelay'>): number {
  // After a thousand attempts the factor is infinite, and zero times that is no number.
  if (delay === 0) return 0
  return Math.min(delay * 2 ** (attempt - 1), maxDelay) * (1 - Math.random() / 2)
}
