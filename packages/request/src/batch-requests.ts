import type { Handler, Stats } from '@batch/core'
import { invalid } from '@batch/core/internal'
import { AbortWatch } from './abort-watch.js'
import { type Call, Calls, type RequestHandler, type RequestOptions } from './calls.js'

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
  if (Object(options) !== options) invalid('options', 'an object', options)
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

  function requestUntil(item: T, signal: AbortSignal): Promise<R> {
    return new Promise((resolve, reject) => {
      if (typeof signal?.throwIfAborted !== 'function') invalid('signal', 'an AbortSignal', signal)
      signal.throwIfAborted()
      const unwatch = aborts.watch(signal, () => {
        call.reject(signal.reason)
        calls.withdraw(call)
      })
      const call: Call<T, R> = {
        item,
        resolve(result) {
          unwatch()
          resolve(result)
        },
        reject(error) {
          unwatch()
          reject(error)
        },
        batch: undefined,
      }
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
      options?.signal === undefined
        ? new Promise((resolve, reject) => submit({ item, resolve, reject, batch: undefined }))
        : requestUntil(item, options.signal),
    flush: () => flush('flush'),
    close,
    [Symbol.asyncDispose]: close,
    get stats() {
      return calls.stats
    },
  }
}
