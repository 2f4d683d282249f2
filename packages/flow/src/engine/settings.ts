import type { Budget } from './budget.js'
import type { Open } from './pull.js'

/** What holds for every step of a flow. */
export interface Settings {
  readonly signal?: AbortSignal | undefined
  /** Called once for each run. */
  readonly budget?: (() => Budget | undefined) | undefined
}

/** Runs a chain under its settings. An abort closes its sources at once, even while nobody is pulling. */
export function withSettings<T>({ signal, budget }: Settings, open: Open<T>): Open<T> {
  if (!signal && !budget) return open
  return scope => {
    const inner = scope.child()
    inner.budget = budget?.() ?? scope.budget
    const pull = open(inner)
    if (!signal) return pull

    const abort = (): void => {
      inner.close()
      scope.wake()
    }
    signal.addEventListener('abort', abort)
    inner.defer(() => signal.removeEventListener('abort', abort))
    if (signal.aborted) inner.close()
    return () => {
      if (inner.closed) signal.throwIfAborted()
      const item = pull()
      if (inner.closed) signal.throwIfAborted()
      return item
    }
  }
}
