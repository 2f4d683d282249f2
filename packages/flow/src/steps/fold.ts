import { END, isSignal, SKIP, type Step, WAIT } from '../engine/pull.js'
import { type Call, calling } from './call.js'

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

/** Gives `found` of the first item whose test comes out as `wanted`, else `otherwise`. */
export function search<T, R>(
  name: string,
  test: Call<T>,
  wanted: boolean,
  found: (item: T) => R,
  otherwise: R,
): Step<T, R> {
  const matches = calling<T, unknown, T>(test, (passed, item) => (!!passed === wanted ? item : SKIP), name)
  const first = fold<T, R>(() => {
    let result = otherwise
    const add = (item: T): boolean => {
      result = found(item)
      return true
    }
    return { add, result: () => result }
  })
  return open => first(matches(open))
}
