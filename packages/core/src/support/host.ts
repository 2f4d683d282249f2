/** What core uses of Node, where it runs there. It is looked up, not imported, so that core runs in browsers too. */
interface Process {
  versions?: { node?: string }
  nextTick?(task: () => void): void
  emitWarning?(message: string): void
  getBuiltinModule?(name: 'node:async_hooks'): AsyncHooks
  getBuiltinModule?(name: 'node:util'): { debuglog(section: string): DebugLog }
  on?(event: 'beforeExit', listener: () => void): unknown
  off?(event: 'beforeExit', listener: () => void): unknown
}

type DebugLog = ((message: string) => void) & { enabled: boolean }

export interface AsyncStorage<S> {
  run<R>(store: S, task: () => R): R
  getStore(): S | undefined
  disable(): void
}

interface AsyncHooks {
  AsyncResource: new (type: string) => { runInAsyncScope<R>(task: () => R): R }
  AsyncLocalStorage: new <S>() => AsyncStorage<S>
}

export function nodeProcess(): Process | undefined {
  return (globalThis as { process?: Process }).process
}

interface Buffers {
  from(bytes: Uint8Array): { toString(encoding: 'base64'): string }
  from(text: string, encoding: 'base64'): Uint8Array
}

/** Only for what runs in Node alone. */
export function nodeBuffer(): Buffers {
  return (globalThis as unknown as { Buffer: Buffers }).Buffer
}

let hooks: AsyncHooks | undefined

export function asyncHooks(): AsyncHooks | undefined {
  hooks ??= nodeProcess()?.getBuiltinModule?.('node:async_hooks')
  return hooks
}

let debug: DebugLog | undefined

/** What prints under `NODE_DEBUG=batch`, and nothing while that is off. */
export function debugLog(): DebugLog | undefined {
  debug ??= nodeProcess()?.getBuiltinModule?.('node:util').debuglog('batch')
  return debug?.enabled ? debug : undefined
}

/** Runs a task with the `AsyncLocalStorage` stores of another time. */
export type Context = <R>(task: () => R) => R

export function presentContext(): Context {
  const Resource = asyncHooks()?.AsyncResource
  const resource = Resource && new Resource('batch')
  return task => (resource ? resource.runInAsyncScope(task) : task())
}

const warned = new Set<string>()

/** Once in a process, since a loader may be made for every request. */
export function warnOnce(message: string): void {
  if (!warned.has(message)) (nodeProcess()?.emitWarning ?? console.warn)(message)
  warned.add(message)
}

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

/**
 * Milliseconds on the monotonic clock. Fake timers replace that clock, or set it back, and drop the timers that were
 * set on it. `onReset` is told then, since all that was worked out from earlier readings is void.
 */
export class Clock {
  readonly #onReset: (now: number) => void
  #source = performance
  #last = 0

  constructor(onReset: (now: number) => void) {
    this.#onReset = onReset
  }

  now(): number {
    const source = performance
    const now = source.now()
    const isReset = now < this.#last || source !== this.#source
    this.#source = source
    this.#last = now
    if (isReset) this.#onReset(now)
    return now
  }
}
