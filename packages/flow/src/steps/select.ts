import { END, isSignal, SKIP, type Step } from '../engine/pull.js'
import { type Call, calling } from './call.js'

/** Makes a step anew for each run, for one that keeps state in its callbacks. */
function fresh<T, U>(make: () => Step<T, U>): Step<T, U> {
  return open => scope => make()(open)(scope)
}

/** Closes what comes before a step as soon as that step ends, rather than at the end of the run. */
function closing<T, U>(step: Step<T, U>): Step<T, U> {
  return open => scope => {
    const before = scope.child()
    const pull = step(open)(before)
    return () => {
      const item = pull()
      if (item === END) before.close()
      return item
    }
  }
}

export function slice<T>(start: number, end: number): Step<T, T> {
  return closing(open => scope => {
    const pull = open(scope)
    let index = 0
    return () => {
      while (index < end && start < end) {
        const item = pull()
        if (isSignal(item) || index++ >= start) return item
      }
      return END
    }
  })
}

export function takeWhile<T>(test: Call<T>, name: string): Step<T, T> {
  return closing(calling<T, unknown, T>(test, (passed, item) => (passed ? item : END), name))
}

export function dropWhile<T>(test: Call<T>, name: string): Step<T, T> {
  return fresh(() => {
    let dropping: unknown = true
    return calling<T, unknown, T>(
      (item, index) => dropping && test(item, index),
      (passed, item) => {
        dropping = passed
        return passed ? SKIP : item
      },
      name,
    )
  })
}

export function distinct<T>(key: Call<T> | undefined, name: string): Step<T, T> {
  return fresh(() => {
    const seen = new Set<unknown>()
    return calling<T, unknown, T>(
      key ?? (() => undefined),
      (result, item) => (seen.size < seen.add(key ? result : item).size ? item : SKIP),
      name,
    )
  })
}
