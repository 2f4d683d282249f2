import { isPromise, Queue } from '@batch/core/internal'
import { END, isSignal, type Step, Task, WAIT } from '../engine/pull.js'
import { calling } from './call.js'

export interface Accumulation<T, State, U> {
  start(): State
  add(state: State, item: T, emit: (output: U) => void, index: number): unknown
  end?: ((state: State, emit: (output: U) => void) => unknown) | undefined
}

export function accumulate<T, State, U>(how: Accumulation<T, State, U>, name?: string): Step<T, U> {
  return open => scope => {
    const emitted = new Queue<[output: U]>()
    const emit = (output: U): void => emitted.push([output])
    const ending = new Task<unknown>(scope)
    let state = how.start()
    const add = calling<T, State, null>(
      (item, index) => how.add(state, item, emit, index),
      next => {
        state = next
        return null
      },
      name,
    )(open)(scope)
    let ended = false
    let failure: [error: unknown] | undefined

    /** Takes in one item, or the end. False if it must wait. */
    function advance(): boolean {
      if (ending.active) return ending.poll() !== WAIT
      const added = add()
      if (!isSignal(added)) return true
      if (added === WAIT) return false
      ended = true
      const result = how.end?.(state, emit)
      if (isPromise(result)) ending.start(result)
      return true
    }

    return () => {
      for (let waiting = false; ; ) {
        const output = emitted.shift()
        if (output) return output[0]
        if (failure) throw failure[0]
        if (waiting) return WAIT
        if (ended && !ending.active) return END
        try {
          waiting = !advance()
        } catch (error) {
          failure = [error]
        }
      }
    }
  }
}
