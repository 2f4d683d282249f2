import type { BatchContext, Handler } from './delivery.js'
import type { BatchInfo } from './limits.js'
import { invalid } from './options.js'
import { after, later } from './wait.js'

export type Outcome = [
  /** What the handler returned or threw. */
  value: unknown,
  /** Whether the batch failed as a whole, rather than by `fail`. */
  threw: boolean | undefined,
  /** The errors given to `fail`, by position. */
  marked: ReadonlyMap<number, unknown>,
]

export type Attempt = [
  /** Never rejects. */
  ended: Promise<Outcome>,
  /** Signals the handler, and ends the attempt at once unless it is `patient` with the handler. */
  abort: (reason: unknown) => void,
]

type Fail = BatchContext['fail'] & { control: () => AbortController }

/**
 * A signal costs more than all the rest of an attempt, and most handlers never ask for it. It is an own property, so
 * that spreading a context keeps it. All share this getter: V8 is slow to add a new one, and slow to collect it.
 */
const SIGNAL_ON_DEMAND: PropertyDescriptor = {
  enumerable: true,
  get(this: { fail: Fail }) {
    return this.fail.control().signal
  },
}

/** Calls the handler once, with a context that is completed here. */
export const startAttempt = <T>(
  handler: Handler<T>,
  items: T[],
  context: BatchInfo & { attempt: number; fail?: BatchContext['fail']; signal?: AbortSignal },
  timeout: number,
  patient: boolean | undefined,
): Attempt => {
  // V8 may make a context in the old generation, where a dead one keeps alive all that these functions share.
  // So none of them holds the items, nor the outcome once it is settled.
  const length = items.length
  let controller: AbortController | undefined
  let settle: ((outcome: Outcome) => void) | undefined
  const marked = new Map<number, unknown>()
  const ended = new Promise<Outcome>(resolve => (settle = resolve))

  const control = (): AbortController => (controller ??= new AbortController())

  const end = (value: unknown, threw?: boolean): void => {
    if (cancelTimeout) cancelTimeout()
    settle?.([value, threw, marked])
    settle = undefined
  }

  const abort = (reason: unknown): void => {
    // One turn later: a handler that has just returned has delivered, one that returns for the signal has not.
    if (!patient) later(() => end(reason, true))
    control().abort(reason)
  }

  const cancelTimeout =
    timeout < Infinity &&
    after(timeout)(() => abort(new DOMException(`Timed out after ${timeout} ms`, 'TimeoutError')))

  const fail: Fail = (position, error) => {
    if (!settle && !control().signal.aborted) throw Error('fail was called after the handler ended')
    if (position >>> 0 !== position || position >= length)
      invalid('fail(position)', `0 to ${length - 1}`, position)
    marked.set(position, error)
  }
  fail.control = control
  context.fail = fail
  Object.defineProperty(context, 'signal', SIGNAL_ON_DEMAND)

  try {
    // A copy, so that a handler which empties or sorts its array cannot lose the items of a retry.
    Promise.resolve(handler(items.slice(), context as BatchContext)).then(end, error => end(error, true))
  } catch (error) {
    end(error, true)
  }
  return [ended, abort]
}
