import { type END, isPromise, isSignal, SKIP, type Step, WAIT } from '../engine/pull.js'
import type { Scope } from '../engine/scope.js'
import { Task } from '../engine/task.js'

export type Call<T> = (item: T, index: number) => unknown

/** What a step makes of its callback's result: an item, nothing, or its end. */
export type Decide<T, R, U> = (result: R, item: T) => U | typeof SKIP | typeof END

/** The decision of `map`. In a seq, it takes a promise for a value like any other. */
export const asIs = (result: unknown): never => result as never

/** A step's failures count against the error budget if it has a name. */
export function covered<T>(call: Call<T>, name: string | undefined, { budget }: Scope): Call<T> {
  return budget && name !== undefined ? budget.cover(name, call) : call
}

/** The step behind every operator with a callback: calls it for one item at a time, and waits if it must. */
export function calling<T, R, U>(callback: Call<T>, decide: Decide<T, R, U>, name?: string): Step<T, U> {
  return open => scope => {
    const pull = open(scope)
    const call = covered(callback, name, scope)
    const task = new Task<unknown>(scope)
    const waits = scope.run.breath !== undefined || decide !== asIs
    let index = 0
    let waitingItem: T
    return () => {
      for (;;) {
        let item: T
        let result: unknown
        if (task.active) {
          item = waitingItem
          result = task.poll()
          if (result === WAIT) return WAIT
        } else {
          const pulled = pull()
          if (isSignal(pulled)) return pulled
          item = pulled
          result = call(item, index++)
          if (waits && isPromise(result)) {
            waitingItem = item
            return task.start(result)
          }
        }
        const output = typeof result === 'symbol' && result === SKIP ? SKIP : decide(result as R, item)
        if (typeof output !== 'symbol' || output !== SKIP) return output as U
      }
    }
  }
}
