import { SKIP, type Step } from '../engine/pull.js'
import { type Call, calling } from './call.js'
import { fold } from './fold.js'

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
