import { invalid } from '@batch/core/internal'
import type { Call } from './calls.js'
import type { Desk } from './desk.js'
import type { HeldHits } from './held-hits.js'
import type { Identify } from './identity.js'

/** Where a loader keeps a promise for each item: a `Map`, an lru-cache, or the like. It must answer at once. */
export interface RequestCache {
  get(key: unknown): unknown
  set(key: unknown, result: unknown): unknown
  delete(key: unknown): unknown
  clear(): unknown
}

/** A call whose promise is in the cache, until it fails. */
class Miss<T, R> implements Call<T, R> {
  readonly item: T
  readonly result: Promise<R>
  resolve!: (result: R) => void
  batch: Call<T, R>['batch']

  readonly #id: unknown
  readonly #store: RequestCache
  #reject!: (error: unknown) => void

  constructor(item: T, id: unknown, store: RequestCache) {
    this.item = item
    this.#id = id
    this.#store = store
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve
      this.#reject = reject
    })
  }

  reject(error: unknown): void {
    this.#reject(error)
    forget(this.#store, this.#id, this.result)
  }
}

/** A miss whose callers all have a signal, so that they may all leave. */
interface Claim {
  callers: number
  abandon(reason: unknown): void
}

/** By the cached promise, until it settles. Shared by all loaders, as a cache may be. */
const claims = new Map<unknown, Claim>()

/** Answers a request with the promise of an earlier, equal one, and takes the others to the desk. */
export class ResultCache<T, R> {
  readonly #hits: HeldHits
  readonly #store: RequestCache
  readonly #identify: Identify<T>
  readonly #desk: Desk<T, R>

  constructor(store: true | RequestCache, identify: Identify<T>, desk: Desk<T, R>, hits: HeldHits) {
    if (store !== true && !isCache(store))
      invalid('cache', 'a boolean, or an object with get, set, delete and clear', store)
    this.#store = store === true ? new Map() : store
    this.#identify = identify
    this.#desk = desk
    this.#hits = hits
  }

  request(item: T): Promise<R> {
    try {
      const id = this.#identify(item)
      const known = this.#lookUp(id)
      if (known !== undefined) {
        // This caller cannot leave, so the item must be sent.
        if (claims.size) claims.delete(known)
        return this.#hit(known)
      }
      const miss = this.#miss(id, item)
      this.#desk.submit(miss)
      return miss.result
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Answers a caller who may leave, and returns the function to call if it does. */
  follow(caller: Call<T, R>): (reason: unknown) => void {
    const id = this.#identify(caller.item)
    const known = this.#lookUp(id)
    const result = known === undefined ? this.#claim(id, caller.item) : known
    const answer = known === undefined ? Promise.resolve(result) : this.#hit(known)
    answer.then(caller.resolve, caller.reject)
    const claim = claims.get(result)
    if (claim) claim.callers++
    return reason => {
      if (claim && claims.has(result) && --claim.callers === 0) claim.abandon(reason)
    }
  }

  prime(item: T, value: R | PromiseLike<R>): void {
    const id = this.#identify(item)
    if (this.#lookUp(id) !== undefined) return
    const result = Promise.resolve(value)
    if (Object(value).then) result.catch(() => forget(this.#store, id, result))
    this.#store.set(id, result)
  }

  clear(item: T): void {
    this.#store.delete(this.#identify(item))
  }

  clearAll(): void {
    this.#store.clear()
  }

  #lookUp(id: unknown): Promise<R> | undefined {
    return (this.#store.get(id) ?? undefined) as Promise<R> | undefined
  }

  #hit(known: Promise<R>): Promise<R> {
    this.#desk.throwIfEnded()
    return this.#hits.hold(known)
  }

  /** The promise is stored before the call is submitted, since that may run a handler which asks for the same item. */
  #miss(id: unknown, item: T): Miss<T, R> {
    const miss = new Miss<T, R>(item, id, this.#store)
    this.#store.set(id, miss.result)
    this.#hits.noteMiss(miss.result)
    return miss
  }

  #claim(id: unknown, item: T): Promise<R> {
    const call = this.#miss(id, item)
    const { result } = call
    const abandon = (reason: unknown): void => {
      // Once it is on its way, the result is worth keeping.
      if (call.batch?.state === 'taken') return
      call.reject(reason)
      this.#desk.withdraw(call)
    }
    claims.set(result, { callers: 0, abandon })
    const end = (): boolean => claims.delete(result)
    result.then(end, end)
    this.#desk.submit(call)
    return result
  }
}

/** After a `clear`, the place may hold a newer promise. */
function forget(store: RequestCache, id: unknown, result: Promise<unknown>): void {
  if (store.get(id) === result) store.delete(id)
}

function isCache(store: unknown): boolean {
  return ['get', 'set', 'delete', 'clear'].every(method => typeof Object(store)[method] === 'function')
}
