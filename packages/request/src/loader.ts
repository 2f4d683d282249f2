import type { Duration, Handler, Stats, Status } from '@batch/core'
import {
  abortSignal,
  type Controls,
  checkOptions,
  type Dispatcher,
  onAbort,
  presentContext,
  warnOfAliases,
} from '@batch/core/internal'
import { HeldHits, type RequestCache, ResultCache } from './cache.js'
import {
  Caller,
  CheckedRequestOptions,
  identifier,
  RequestDispatcher,
  type RequestHandler,
  type RequestOptions,
  resultReader,
  submit,
} from './callers.js'

export interface BatchRequestsOptions<T> extends RequestOptions<T> {
  /**
   * Keep each item's result, in a new `Map` or in yours. `dedupe` may give an item's identity.
   * @default false
   */
  cache?: boolean | RequestCache | undefined
}

export interface BatchRequests<T, R> extends Controls<T>, AsyncDisposable {
  /** Resolves to this item's result. Aborting `signal` withdraws this caller and no other. */
  request(item: T, options?: { signal?: AbortSignal | undefined }): Promise<R>
  /** Puts a result in the cache, unless the item has one there or on its way. */
  prime(item: T, result: R | PromiseLike<R>): this
  /** Takes an item out of the cache. Those who have asked for it already still get their answer. */
  clear(item: T): this
  clearAll(): this
  /** Sends what is waiting, and resolves when every earlier request has its result or its error. */
  flush(): Promise<void>
  /** Flushes, and refuses later requests. Past `timeout`, it and the callers that are left get a `BatchError`. */
  close(options?: { timeout?: Duration | undefined }): Promise<void>
  /** A copy of the items that have no outcome yet, those that wait for room too. */
  pendingItems(): T[]
  readonly stats: Stats
  readonly status: Status
}

/** DataLoader's names. `cacheMap` is ignored beside `cache: true` too, so its entry is not the bare name. */
const ALIASES = { dedupe: ['cacheKeyFn'], 'cache: map': ['cacheMap'], every: ['batchScheduleFn'] }

const DISPATCHER = Symbol('dispatcher')

type HasDispatcher = { [DISPATCHER]: () => Dispatcher<unknown> }

/**
 * Own properties, so that spreading a loader keeps them. All loaders share these getters: those of an object literal
 * are made anew each time, and V8 then keeps the loader and its cache for long.
 */
const reading = (read: (dispatcher: Dispatcher<unknown>) => unknown): PropertyDescriptor => ({
  enumerable: true,
  get(this: HasDispatcher) {
    return read(this[DISPATCHER]())
  },
})
const STATS = reading(dispatcher => dispatcher.stats())
const STATUS = reading(dispatcher => dispatcher.status())
const TUNING = reading(dispatcher => dispatcher.tuning)

/**
 * Collects single requests into batches, and gives each caller its own result. `every` defaults to 0, so that
 * requests made together go together. An item that a `Map` of results lacks resolves to `undefined`.
 * @example
 * const users = batchRequests((ids: number[]) => findUsers(ids), { size: 100, rate: '1/100ms' })
 * const [ada, bo] = await Promise.all([users.request(7), users.request(9)]) // one call of findUsers
 */
export function batchRequests<T, R>(
  handler: Handler<T, readonly R[]>,
  options?: BatchRequestsOptions<T>,
): BatchRequests<T, R>
export function batchRequests<T, R>(
  handler: RequestHandler<T, R>,
  options?: BatchRequestsOptions<T>,
): BatchRequests<T, R | undefined>
export function batchRequests<T, R, Id>(
  handler: Handler<T, ReadonlyMap<Id, R>>,
  options: BatchRequestsOptions<T> & { dedupe: (item: T) => Id },
): BatchRequests<T, R | undefined>
export function batchRequests<T, R>(
  handler: Handler<T>,
  options: BatchRequestsOptions<T> = {},
): BatchRequests<T, R> {
  checkOptions(options)
  warnOfAliases(options, ALIASES)
  const { cache: store = false } = options
  const hits = new HeldHits()
  const checked = new CheckedRequestOptions(handler, options, {
    every: 0,
    // Each caller holds a promise whether it is let in or not, so a default bound would save no memory.
    // But a burst that came in at once would be cut into batches before a size had been found.
    maxPending: options.size === 'auto' ? undefined : Infinity,
    onFailure: leaveToCallers,
  })
  const dispatcher = lazyDispatcher(handler, checked, hits)
  const cache =
    store === false ? undefined : new ResultCache<T, R>(store, identifier(checked), dispatcher, hits)

  function request(item: T): Promise<R> {
    return cache
      ? cache.request(item)
      : new Promise((resolve, reject) => submit(dispatcher(), item, new Caller(resolve, reject)))
  }

  function requestUntil(item: T, signal: AbortSignal): Promise<R> {
    return new Promise((resolve, reject) => {
      abortSignal('signal', signal).throwIfAborted()
      let leave: (reason: unknown) => void = () => dispatcher().withdraw(caller)
      const stopListening = onAbort(signal, () => {
        caller.reject(signal.reason)
        leave(signal.reason)
      })
      const ending =
        <V>(settle: (value: V) => void) =>
        (value: V): void => {
          stopListening()
          settle(value)
        }
      const caller = new Caller(ending<R>(resolve), ending(reject))
      try {
        if (cache) leave = cache.follow(item, caller)
        else submit(dispatcher(), item, caller)
      } catch (error) {
        caller.reject(error)
      }
    })
  }

  const close = (options?: { timeout?: Duration | undefined }): Promise<void> => dispatcher().close(options)

  const methods: Omit<BatchRequests<T, R>, 'stats' | 'status' | 'tuning'> & HasDispatcher = {
    request: (item, options) =>
      dispatcher().watchCaller(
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
    pause: () => dispatcher().pause(),
    resume: () => dispatcher().resume(),
    adjust: settings => dispatcher().adjust(settings),
    flush: () => dispatcher().flush('flush'),
    pendingItems: () => dispatcher().pendingItems(),
    close,
    [Symbol.asyncDispose]: close,
    // A function, so that logging a loader shows no innards.
    [DISPATCHER]: dispatcher as () => Dispatcher<unknown>,
  }
  Object.defineProperty(methods, 'stats', STATS)
  Object.defineProperty(methods, 'status', STATUS)
  const loader = Object.defineProperty(methods, 'tuning', TUNING) as typeof methods & BatchRequests<T, R>
  return loader
}

/**
 * Makes the dispatcher when it is first needed, since most of a query's loaders are never used. It is made in the async
 * context of the loader's making, and not of its first caller, because that is where handlers run.
 * Apart from the loader, whose cache these callbacks would keep alive for as long as a task of core's is queued.
 */
function lazyDispatcher<T>(
  handler: Handler<T>,
  options: CheckedRequestOptions<T>,
  hits: HeldHits,
): () => Dispatcher<T> {
  const inLoadersContext = presentContext()
  const make = (): Dispatcher<T> =>
    new RequestDispatcher(handler, options, {
      resultsOf: resultReader(options),
      expectsSelfCalls: true,
      onStart: () => hits.noteBatchStart(),
      onStop: leaveToCallers,
    })
  let dispatcher: Dispatcher<T> | undefined
  return () => (dispatcher ??= inLoadersContext(make))
}

/** A failure or a stop rejects the callers, so it needs no other report. */
function leaveToCallers(): void {}
