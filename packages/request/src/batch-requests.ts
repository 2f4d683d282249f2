import type { Handler, Stats } from '@batch/core'
import { abortSignal, checkOptions } from '@batch/core/internal'
import { AbortWatch } from './abort-watch.js'
import { Call, Calls, type RequestHandler, type RequestOptions } from './calls.js'

export interface BatchRequests<T, R> extends AsyncDisposable {
  /** Resolves to this item's result. Aborting `signal` withdraws this caller and no other. */
  request(item: T, options?: { signal?: AbortSignal }): Promise<R>
  /** Sends what is waiting, and resolves when every earlier request has its result or its error. */
  flush(): Promise<void>
  /** Flushes, and refuses later requests. */
  close(): Promise<void>
  readonly stats: Stats
}

/**
 * Collects single requests into batches, and gives each caller its own result. `every` defaults to 0, so that
 * requests made together go together. An item that a `Map` of results lacks resolves to `undefined`.
 */
export function batchRequests<T, R>(
  handler: Handler<T, readonly R[]>,
  options?: RequestOptions<T>,
): BatchRequests<T, R>
export function batchRequests<T, R>(
  handler: RequestHandler<T, R>,
  options?: RequestOptions<T>,
): BatchRequests<T, R | undefined>
export function batchRequests<T, R>(
  handler: RequestHandler<T, R>,
  options: RequestOptions<T> = {},
): BatchRequests<T, R> {
  checkOptions(options)
  // Each caller holds a promise whether it is let in or not, so a default bound would save no memory.
  const { maxPending = Infinity } = options
  // A stop rejects every caller, so it needs no other report.
  const calls = new Calls<T, R>(handler, { ...options, maxPending }, { every: 0, goesOn: true, onStop() {} })
  const { dispatcher } = calls
  const aborts = new AbortWatch()
  let closed = false

  function submit(call: Call<T, R>, signal?: AbortSignal): void {
    try {
      const room = dispatcher.hasRoom()
      if (closed) throw new Error('The batcher is closed')
      if (room) calls.add(call)
      else submitLater(call, signal)
    } catch (error) {
      call.reject(calls.explain(error))
    }
  }

  function submitLater(call: Call<T, R>, signal?: AbortSignal): void {
    dispatcher
      .whenRoom(() => signal?.aborted || calls.add(call))
      .catch(error => call.reject(calls.explain(error)))
  }

  // One executor for all requests: a closure for each would be a third of what they allocate.
  let asked: T | undefined
  function enter(resolve: (result: R) => void, reject: (error: unknown) => void): void {
    const item = asked as T
    asked = undefined
    submit(new Call(item, resolve, reject))
  }

  function request(item: T): Promise<R> {
    asked = item
    return dispatcher.watchCaller(new Promise(enter))
  }

  function requestUntil(item: T, signal: AbortSignal): Promise<R> {
    return new Promise((resolve, reject) => {
      abortSignal('signal', signal).throwIfAborted()
      const unwatch = aborts.watch(signal, () => {
        call.reject(signal.reason)
        calls.withdraw(call)
      })
      const settled =
        <V>(settle: (value: V) => void) =>
        (value: V): void => {
          unwatch()
          settle(value)
        }
      const call: Call<T, R> = new Call(item, settled<R>(resolve), settled(reject))
      submit(call, signal)
    })
  }

  const flush = (reason: 'flush' | 'end'): Promise<void> =>
    dispatcher.flush(reason).catch(error => Promise.reject(calls.explain(error)))

  function close(): Promise<void> {
    closed = true
    return flush('end')
  }

  return {
    request: (item, options) =>
      options?.signal === undefined ? request(item) : requestUntil(item, options.signal),
    flush: () => flush('flush'),
    close,
    [Symbol.asyncDispose]: close,
    get stats() {
      return dispatcher.stats()
    },
  }
}
