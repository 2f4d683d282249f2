/** Starts a wait that calls `wake` later, never at once. Returns the function that calls it off. */
export type Wait = (wake: () => void) => () => void

interface Host {
  process?: { nextTick?(task: () => void): void }
}

export const after =
  (ms: number): Wait =>
  wake => {
    const timer = setTimeout(wake, Math.min(Math.ceil(ms), 2 ** 31 - 1))
    return () => clearTimeout(timer)
  }

/** Runs a task as a promise callback. */
export const later = (task: () => void): Promise<void> => Promise.resolve().then(task)

/** Runs a task once the current promise callbacks have run: before any I/O where the host allows that. */
export const soon = (task: () => void): Promise<void> =>
  later(() => ((globalThis as Host).process?.nextTick ?? setTimeout)(task))

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function'
}
