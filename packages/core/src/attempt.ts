import type { Failure, Handler } from './delivery.js'
import type { BatchInfo } from './limits.js'
import { invalid } from './options.js'

export interface Outcome<T> {
  /** In the order of the batch. */
  failures: Failure<T>[]
  /** Whether the batch failed as a whole, rather than by `fail`. */
  threw: boolean
  error: unknown
}

export interface Attempt<T> {
  /** Never rejects. */
  outcome: Promise<Outcome<T>>
  abort(reason: unknown): void
}

/** Calls the handler once. An abort ends the attempt at once, unless it is `patient` with the handler. */
export function startAttempt<T>(
  handler: Handler<T>,
  items: T[],
  info: BatchInfo & { attempt: number },
  patient?: boolean,
): Attempt<T> {
  const marked = new Map<number, unknown>()
  let controller: AbortController | undefined
  let ended = false
  let end!: (threw: boolean, error?: unknown) => void

  const outcome = new Promise<Outcome<T>>(resolve => {
    end = (threw, error) => {
      const failures: Failure<T>[] = []
      for (let i = 0; (threw || marked.size) && i < items.length; i++) {
        const own = marked.has(i)
        if (own || threw) failures.push({ item: items[i] as T, error: own ? marked.get(i) : error })
      }
      ended = true
      resolve({ failures, threw, error: threw ? error : failures[0]?.error })
    }
  })
  // Made on demand: it costs more than all the rest of an attempt, and most handlers never ask.
  const control = (): AbortController => {
    controller ??= new AbortController()
    return controller
  }
  const context = {
    ...info,
    get signal() {
      return control().signal
    },
    fail(position: number, error: unknown) {
      if (ended && !controller?.signal.aborted) throw new Error('fail was called after the handler ended')
      if (typeof position !== 'number' || !(position in items)) {
        invalid('The position given to fail', `0 to ${items.length - 1}`, position)
      }
      marked.set(position, error)
    },
  }

  try {
    // A copy, so that a handler which empties or sorts its array cannot lose the items of a retry.
    Promise.resolve(handler(items.slice(), context)).then(
      () => end(false),
      error => end(true, error),
    )
  } catch (error) {
    end(true, error)
  }
  return {
    outcome,
    abort(reason) {
      // One turn later: a handler that has just returned has delivered, one that returns for the signal has not.
      if (!patient) Promise.resolve().then(() => end(true, reason))
      control().abort(reason)
    },
  }
}
