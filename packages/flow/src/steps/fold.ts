import { END, isSignal, type Step, WAIT } from '../engine/pull.js'

export interface Fold<T, R> {
  /** Returns true once it needs no more items. */
  add(item: T): unknown
  result(): R
}

/** Takes items in, and gives one result. */
export function fold<T, R>(begin: () => Fold<T, R>): Step<T, R> {
  return open => scope => {
    const pull = open(scope)
    const { add, result } = begin()
    let given = false
    return () => {
      if (given) return END
      let item = pull()
      while (!isSignal(item) && add(item) !== true) item = pull()
      if (item === WAIT) return WAIT
      given = true
      return result()
    }
  }
}

/** Gathers all the items, and gives what `finish` makes of them. */
export function collect<T, R>(finish: (items: T[]) => R): Step<T, R> {
  return fold(() => {
    const items: T[] = []
    return { add: item => items.push(item), result: () => finish(items) }
  })
}
