import type { Duration, Handler, Stats } from '@batch/core'
import {
  type Adjustment,
  abortSignal,
  type Controls,
  checkOptions,
  type Dispatcher,
  warnOfAliases,
} from '@batch/core/internal'
import { AbortWatch } from './abort-watch.js'
import { Call, Calls, type RequestHandler, type RequestOptions } from './calls.js'
import { Desk } from './desk.js'
import { HeldHits } from './held-hits.js'
import { identifier } from './identity.js'
import { type RequestCache, ResultCache } from './result-cache.js'

export interface BatchRequestsOptions<T> extends RequestOptions<T> {
  /** Keep each item's result, in a new `Map` or in yours. `dedupe` may give an item's identity. Default false. */
  cache?: boolean | RequestCache
}

export interface BatchRequests<T, R> extends Controls<T>, AsyncDisposable {
  /** Resolves to this item's result. Aborting `signal` withdraws this caller and no other. */
  request(item: T, options?: { signal?: AbortSignal }): Promise<R>
  /** Puts a result in the cache, unless the item has one there or on its way. */
  prime(item: T, result: R | PromiseLike<R>): this
  /** Takes an item out of the cache. Those who have asked for it already still get their answer. */
  clear(item: T): this
  clearAll(): this
  /** Sends what is waiting, and resolves when every earlier request has its result or its error. */
  flush(): Promise<void>
  /** Flushes, and refuses later requests. Past `timeout`, it and the callers that are left get a `BatchError`. */
  close(options?: { timeout?: Duration }): Promise<void>
  readonly stats: Stats
}

/** DataLoader's names. `cacheMap` is ignored beside `cache: true` too, so its entry is not the bare name. */
const ALIASES = { dedupe: ['cacheKeyFn'], 'cache: map': ['cacheMap'], every: ['batchScheduleFn'] }

const DISPATCHER = Symbol('dispatcher')

type HasDispatcher = { [DISPATCHER]: () => Dispatcher<unknown> }

/**
 * Own properties, so that spreading a loader keeps them. All loaders share these getters: those of an object literal
 * are made anew each time, and V8 then keeps the loader and its cache for long.
 */
const READINGS: PropertyDescriptorMap = {
  stats: {
    enumerable: true,
    get(this: HasDispatcher) {
      return this[DISPATCHER]().stats()
    },
  },
  tuning: {
    enumerable: true,
    get(this: HasDispatcher) {
      return this[DISPATCHER]().tuning
    },
  },
}

/**
 * Collects single requests into batches, and gives each caller its own result. `every` defaults to 0, so that
 * requests made together go together. An item that a `Map` of results lacks resolves to `undefined`.
 */
export function batchRequests<T, R>(
  handler: Handler<T, readonly R[]>,
  options?: BatchRequestsOptions<T>,
): BatchRequests<T, R>
export function batchRequests<T, R>(
  handler: RequestHandler<T, R>,
  options?: BatchRequestsOptions<T>,
): BatchRequests<T, R | undefined>
export function batchRequests<T, R>(
  handler: RequestHandler<T, R>,
  options: BatchRequestsOptions<T> = {},
): BatchRequests<T, R> {
  checkOptions(options)
  warnOfAliases(options, ALIASES)
  const { cache: store = false } = options
  const hits = new HeldHits()
  const calls = loaderCalls<T, R>(handler, options, hits)
  const { dispatcher } = calls
  const desk = new Desk(calls)
  const cache = store === false ? undefined : new ResultCache(store, identifier(options), desk, hits)
  let aborts: AbortWatch | undefined

  // One executor for all requests: a closure for each would add a fifth to what they allocate.
  let asked: T | undefined
  function enter(resolve: (result: R) => void, reject: (error: unknown) => void): void {
    const item = asked as T
    asked = undefined
    desk.submit(new Call(item, resolve, reject))
  }

  function request(item: T): Promise<R> {
    if (cache) return cache.request(item)
    asked = item
    return new Promise(enter)
  }

  function requestUntil(item: T, signal: AbortSignal): Promise<R> {
    return new Promise((resolve, reject) => {
      abortSignal('signal', signal).throwIfAborted()
      let leave: (reason: unknown) => void = () => desk.withdraw(call)
      aborts ??= new AbortWatch()
      const unwatch = aborts.watch(signal, () => {
        call.reject(signal.reason)
        leave(signal.reason)
      })
      const settled =
        <V>(settle: (value: V) => void) =>
        (value: V): void => {
          unwatch()
          settle(value)
        }
      const call: Call<T, R> = new Call(item, settled<R>(resolve), settled(reject))
      try {
        if (cache) leave = cache.follow(call)
        else desk.submit(call)
      } catch (error) {
        call.reject(error)
      }
    })
  }

  const explained = (flushed: Promise<void>): Promise<void> =>
    flushed.catch(error => Promise.reject(calls.explain(error)))

  function close(options?: { timeout?: Duration }): Promise<void> {
    return explained(dispatcher.close(options))
  }

  const methods: Omit<BatchRequests<T, R>, 'stats' | 'tuning'> & HasDispatcher = {
    // A function, so that logging a loader shows no innards.
    [DISPATCHER]: () => dispatcher as Dispatcher<unknown>,
    request: (item, options) =>
      dispatcher.watchCaller(
        options?.signal === undefined ? request(item) : requestUntil(item, options.signal),
      ),
    prime(item, result) {
      cache?.prime(item, result)
      return loader
    },
    clear(item) {
      cache?.clear(item)
      return loader
    },
    clearAll() {
      cache?.clearAll()
      return loader
    },
    pause: () => dispatcher.pause(),
    resume: () => dispatcher.resume(),
    // Core gives `rate.cost` the items themselves.
    adjust: settings => dispatcher.adjust(settings as Adjustment<Call<T, R>>),
    flush: () => explained(dispatcher.flush('flush')),
    close,
    [Symbol.asyncDispose]: close,
  }
  const loader = Object.defineProperties(methods, READINGS) as typeof methods & BatchRequests<T, R>
  return loader
}

/** Apart from the loader, whose cache these callbacks would keep alive for as long as a task of core's is queued. */
function loaderCalls<T, R>(handler: Handler<T>, options: RequestOptions<T>, hits: HeldHits): Calls<T, R> {
  return new Calls(handler, options, {
    every: 0,
    // Each caller holds a promise whether it is let in or not, so a default bound would save no memory.
    // But a burst that came in at once would be cut into batches before a size had been found.
    maxPending: options.size === 'auto' ? undefined : Infinity,
    goesOn: true,
    onStart: () => hits.noteBatchStart(),
    // A stop rejects every caller, so it needs no other report.
    onStop() {},
  })
}
