import { type Dispatcher, invalid, soon } from '@batch/core/internal'
import { type Caller, type Identify, type RequestTicket, submit } from './callers.js'

/** Where a loader keeps a promise for each item: a `Map`, an lru-cache, or the like. It must answer at once. */
export interface RequestCache {
  get(key: unknown): unknown
  set(key: unknown, result: unknown): unknown
  delete(key: unknown): unknown
  clear(): unknown
}

/** A request whose promise is in the cache, until it fails. */
class Miss<R> implements RequestTicket<R> {
  readonly result: Promise<R>
  resolve!: (result: R) => void
  batch: RequestTicket['batch']

  readonly #id: unknown
  readonly #store: RequestCache
  #reject!: (error: unknown) => void

  constructor(id: unknown, store: RequestCache) {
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

  abandon(error: unknown): void {
    this.reject(error)
  }
}

/** A miss whose callers all have a signal, so that they may all leave. */
interface Claim {
  callers: number
  cancel(reason: unknown): void
}

/** By the cached promise, until it settles. Shared by all loaders, as a cache may be. */
const claims = new Map<unknown, Claim>()

/** Answers a request with the promise of an earlier, equal one, and submits the others. */
export class ResultCache<T, R> {
  readonly #hits: HeldHits
  readonly #store: RequestCache
  readonly #identify: Identify<T>
  readonly #dispatcher: () => Dispatcher<T>

  constructor(
    store: true | RequestCache,
    identify: Identify<T>,
    dispatcher: () => Dispatcher<T>,
    hits: HeldHits,
  ) {
    if (store !== true && !isCache(store))
      invalid('cache', 'a boolean, or an object with get, set, delete and clear', store)
    this.#store = store === true ? new Map() : store
    this.#identify = identify
    this.#dispatcher = dispatcher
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
      const miss = this.#miss(id)
      submit(this.#dispatcher(), item, miss)
      return miss.result
    } catch (error) {
      return Promise.reject(error)
    }
  }

  /** Answers a caller who may leave, and returns the function to call if it does. */
  follow(item: T, caller: Caller<R>): (reason: unknown) => void {
    const id = this.#identify(item)
    const known = this.#lookUp(id)
    const result = known === undefined ? this.#claim(id, item) : known
    const answer = known === undefined ? Promise.resolve(result) : this.#hit(known)
    answer.then(caller.resolve, caller.reject)
    const claim = claims.get(result)
    if (claim) claim.callers++
    return reason => {
      if (claim && claims.has(result) && --claim.callers === 0) claim.cancel(reason)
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
    // Like a miss, it is refused once the loader has stopped or is closed.
    const dispatcher = this.#dispatcher()
    dispatcher.hasRoom()
    dispatcher.throwIfClosed()
    return this.#hits.hold(known)
  }

  /** The promise is stored before the item is submitted, since that may run a handler which asks for the same item. */
  #miss(id: unknown): Miss<R> {
    const miss = new Miss<R>(id, this.#store)
    this.#store.set(id, miss.result)
    this.#hits.noteMiss(miss.result)
    return miss
  }

  #claim(id: unknown, item: T): Promise<R> {
    const miss = this.#miss(id)
    const { result } = miss
    const cancel = (reason: unknown): void => {
      // Once it is on its way, the result is worth keeping.
      if (miss.batch?.state === 'taken') return
      miss.reject(reason)
      this.#dispatcher().withdraw(miss)
    }
    claims.set(result, { callers: 0, cancel })
    const end = (): boolean => claims.delete(result)
    result.then(end, end)
    submit(this.#dispatcher(), item, miss)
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

/** Milliseconds. A miss may be paused, be retried, or even wait for the caller of a hit. */
const LONGEST_HOLD = 1000

/** The requests that are made together, before the current promise callbacks have all run. */
interface Round {
  lastMiss: Promise<unknown> | undefined
  /** Both are made for the first hit. */
  released: Promise<void> | undefined
  release: (() => void) | undefined
  hasStartedBatch: boolean
}

/**
 * Holds cache hits back until the misses that were asked for with them are answered. Otherwise the callers of the hits
 * would run ahead, and what they ask for next would go in a batch of its own: twice the calls at each level of a query.
 */
export class HeldHits {
  #round: Round | undefined

  noteMiss(result: Promise<unknown>): void {
    this.#present().lastMiss = result
  }

  /** From now on a hit may come from the very handler that the misses wait for. */
  noteBatchStart(): void {
    if (this.#round) this.#round.hasStartedBatch = true
  }

  hold<R>(result: R | Promise<R>): Promise<R> {
    const round = this.#present()
    if (round.hasStartedBatch) return Promise.resolve(result)
    return (round.released ?? firstHold(round)).then(() => result)
  }

  #present(): Round {
    return this.#round ?? this.#begin()
  }

  #begin(): Round {
    const round: Round = {
      lastMiss: undefined,
      released: undefined,
      release: undefined,
      hasStartedBatch: false,
    }
    this.#round = round
    soon(() => {
      this.#round = undefined
      releaseAfterMisses(round)
    })
    return round
  }
}

function firstHold(round: Round): Promise<void> {
  round.released = new Promise(resolve => (round.release = resolve))
  return round.released
}

function releaseAfterMisses({ lastMiss, released, release }: Round): void {
  if (!lastMiss || !released) {
    release?.()
    return
  }
  const timer = setTimeout(() => release?.(), LONGEST_HOLD)
  lastMiss.then(release, release)
  released.then(() => clearTimeout(timer))
}
