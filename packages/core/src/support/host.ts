/** What core uses of Node, where it runs there. It is looked up, not imported, so that core runs in browsers too. */
interface Process {
  nextTick?(task: () => void): void
  emitWarning?(message: string): void
  getBuiltinModule?(name: 'node:async_hooks'): AsyncHooks
  getBuiltinModule?(name: 'node:util'): { debuglog(section: string): (message: string) => void }
  on?(event: 'beforeExit', listener: () => void): unknown
  off?(event: 'beforeExit', listener: () => void): unknown
}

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

/** Prints under `NODE_DEBUG=batch`. */
export function debugLog(): ((message: string) => void) | undefined {
  return nodeProcess()?.getBuiltinModule?.('node:util').debuglog('batch')
}

/** Runs a task with the `AsyncLocalStorage` stores of another time. */
export type Context = <R>(task: () => R) => R

export function presentContext(): Context {
  const Resource = asyncHooks()?.AsyncResource
  const resource = Resource && new Resource('batch')
  return task => (resource ? resource.runInAsyncScope(task) : task())
}
