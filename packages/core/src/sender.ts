import { startAttempt } from './attempt.js'
import type { Batch } from './collector.js'
import type { Failure, Handler, Policy, Stats } from './delivery.js'
import type { Rules } from './limits.js'
import { triage } from './triage.js'
import { after, type Wait } from './wait.js'

/**
 * Asked just before every attempt, and never throws. Returns nothing to let it start now, or what to wait for
 * before asking again. This is how a rate limiter comes in.
 */
export type Gate<T> = (items: readonly T[]) => Wait | undefined

export interface SenderHooks<T> {
  gate?: Gate<T>
  /** Whether an aborted attempt still waits for its handler, for a handler that can be trusted to end. */
  patient?: boolean
  /** Told of each attempt whose handler returned, once it is counted. `marked` holds the positions that failed. */
  onResult?(items: T[], result: unknown, marked: ReadonlyMap<number, unknown>): void
}

export type Counts = Omit<Stats, 'pending'>

/** A batch on its way, with the means to interrupt it. */
export interface Sending<T> extends Batch<T> {
  /** Ends its wait, if it waits. */
  wake?: () => void
  /** Aborts its attempt, if one is running. */
  abort?: (reason: unknown) => void
  /** The batch of the same key that waits for it. */
  next?: Sending<T>
}

/**
 * Sends these items of the batch, and adds those that finally fail to `failed`. Those that a stop leaves waiting
 * for an attempt go back into the batch.
 */
type Send<T> = (batch: Sending<T>, items: T[], failed: Failure<T>[]) => Promise<void>

/**
 * Sees batches through their attempts: the gate, retries and bisection. `take` is called as a batch starts for the
 * first time, and `stop` with what one of the user's callbacks throws.
 */
export const sender = <T>(
  handler: Handler<T>,
  settings: Rules<T> & Policy<T> & SenderHooks<T>,
  counts: Counts,
  take: (batch: Batch<T>) => void,
  stop: (cause: unknown) => void,
  isStopping: () => unknown,
): Send<T> => {
  let pausedUntil = 0

  const ask = <A, R>(callback: (argument: A) => R, argument: A): R | undefined => {
    try {
      return callback(argument)
    } catch (error) {
      stop(error)
    }
  }

  /** What an attempt must wait for. The gate comes last, since it counts on the attempt starting at once. */
  const hold = (items: T[]): Wait | undefined => {
    const pause = pausedUntil && pausedUntil - performance.now()
    if (isStopping() || !items.length) return
    return pause > 0 ? after(pause) : settings.gate?.(items)
  }

  const sleep = (batch: Sending<T>, wait: Wait): Promise<void> =>
    new Promise(resolve => {
      batch.wake = () => resolve(cancel())
      const cancel = wait(batch.wake)
    })

  const send: Send<T> = async (batch, items, failed) => {
    for (let attempt = 1; ; attempt++) {
      // Until it is taken, `items` is the batch's own array, and a due batch goes on filling it.
      const whole = items === batch.items
      for (let wait = hold(items); wait; wait = hold(items)) await sleep(batch, wait)
      if (isStopping()) {
        if (!whole) batch.items = batch.items.concat(items)
        return
      }
      if (whole) take(batch)
      if (!items.length) return
      if (whole) counts.batches++
      if (attempt > 1) counts.retries++

      let { index, key, bytes, reason } = batch
      if (bytes && !whole) {
        bytes = items.reduce((sum, item) => sum + (ask(settings.sizeOf, item) as number), settings.overhead)
      }
      const context = { index, key, bytes, reason, attempt }
      const began = settings.onAttempt && performance.now()
      const [ended, abort] = startAttempt(handler, items, context, settings.timeout, settings.patient)
      // The handler itself may have aborted the work.
      if (settings.signal?.aborted) abort(settings.signal.reason)
      batch.abort = abort
      const [value, threw, marked] = await ended
      batch.abort = undefined

      if (!threw) {
        counts.delivered += items.length - marked.size
        settings.onResult?.(items, value, marked)
      }
      if (settings.onAttempt) {
        ask(settings.onAttempt, {
          index,
          key,
          bytes,
          reason,
          attempt,
          items: items.slice(),
          duration: performance.now() - (began as number),
          error: threw ? value : marked.values().next().value,
        })
      }
      if (!threw && !marked.size) return

      const [again, backoff, pause, halves] = triage(
        items,
        [value, threw, marked],
        attempt,
        settings,
        failed,
        (test, error) => !settings.signal?.aborted && ask(test, error),
      )
      pausedUntil = Math.max(pausedUntil, performance.now() + pause)
      for (const half of halves) await send(batch, half, failed)
      if (!again.length) return
      if (backoff && !isStopping()) await sleep(batch, after(backoff))
      items = again
    }
  }
  return send
}
