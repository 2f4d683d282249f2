import type { Open, Step } from '../engine/pull.js'
import type { Settings } from '../engine/settings.js'
import { opener, type Source } from '../sources/source.js'

/**
 * Hands the chain so far to a function, which may read it in a run of its own. It stays in this run's scope all
 * the same, so that it is closed even if the function is stuck, or never reads it.
 */
export function through<T, U>(transform: (open: Open<T>, settings: Settings) => Source<U>): Step<T, U> {
  return open => scope => {
    const before = scope.child()
    const pull = open(before)
    let read = false
    const openShared: Open<T> = reader => {
      if (read) throw new Error('This flow can be read only once')
      read = true
      before.onWake = reader.wake
      reader.defer(() => before.close())
      before.defer(() => void Promise.resolve().then(reader.wake))
      return () => {
        // Not an end, which the function would take for a complete input.
        if (before.closed) throw new DOMException('The flow has been closed', 'AbortError')
        return pull()
      }
    }
    const output = transform(openShared, { budget: () => scope.budget })
    return opener(output, !scope.run.eventLoop, 'What the function given to through returns')(scope)
  }
}
