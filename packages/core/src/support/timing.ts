import { nodeProcess } from './host.js'

/** Starts a wait that calls `wake` later, never at once. Returns the function that calls it off. */
export type Wait = (wake: () => void) => () => void

/** Milliseconds. Asked to wait any longer, `setTimeout` fires at once. */
export const LONGEST_TIMER = 2_147_483_647

/** How many rounds of promise callbacks stand in for "all of them" under fake timers. */
const ROUNDS_FOR_A_TURN = 200

export function after(ms: number): Wait {
  return wake => {
    const timer = setTimeout(wake, Math.min(Math.ceil(ms), LONGEST_TIMER))
    return () => clearTimeout(timer)
  }
}

/** Runs a task as a promise callback. */
export function microtask(task: () => void): void {
  Promise.resolve().then(task)
}

/** Runs a task once the current promise callbacks have run: before any I/O where the host allows that. */
export function soon(task: () => void): void {
  microtask(async () => {
    const schedule = nodeProcess()?.nextTick ?? setTimeout
    let isDone = false
    const once = (): void => {
      if (isDone) return
      isDone = true
      task()
    }
    schedule(once)
    // Fake timers, which have a `clock`, would hold the task back until they are advanced.
    if (!('clock' in schedule)) return
    for (let round = 0; round < ROUNDS_FOR_A_TURN; round++) await undefined
    once()
  })
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function'
}
