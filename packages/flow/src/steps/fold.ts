import { END, isSignal, SKIP, type Step, WAIT } from '../engine/pull.js'
import { type Call, calling } from './call.js'

/** Takes all the items in, and gives one result. Its state is in the callbacks, so it serves one run. */
export function fold<T, R>(add: (item: T) => unknown, result: () => R): Step<T, R> {
  return open => scope => {
    const pull = open(scope)
    let given = false
    return () => {
      if (given) return END
      let item = pull()
      for (; !isSignal(item); item = pull()) add(item)
      if (item === WAIT) return WAIT
      given = true
      return result()
    }
  }
}

/** Gathers all the items of each run, and gives what `finish` makes of them. */
export function collect<T, R>(finish: (items: T[]) => R): Step<T, R> {
  return open => scope => {
    const items: T[] = []
    const add = (item: T): unknown => items.push(item)
    return fold(add, () => finish(items))(open)(scope)
  }
}

/** For an end: gives `wanted` as soon as a test comes out so, and its opposite if none does. */
export function search<T>(test: Call<T>, wanted: boolean, name: string): Step<T, boolean> {
  const matches = calling<T, unknown, boolean>(test, passed => (!!passed === wanted ? wanted : SKIP), name)
  return open => scope => {
    const pull = matches(open)(scope)
    return () => {
      const result = pull()
      return result === END ? !wanted : result
    }
  }
}
