import { BatchError, type BatcherOptions, type Failure, type Handler } from '@batch/core'
import {
  type Batch,
  callback,
  checkAsGiven,
  Dispatcher,
  direct,
  forHolders,
  invalid,
  itemsOf,
  nonRetryable,
  tracer,
  warnOnce,
} from '@batch/core/internal'
import { type Identify, identifier } from './identity.js'

// Looked up, not imported, so that this file bundles for browsers.
const debuglog = Object(globalThis).process?.getBuiltinModule?.('node:util').debuglog('batch')

/** Returns the results as an array by position, or as a `Map` by item. */
export type RequestHandler<T, R> = Handler<T, readonly R[] | ReadonlyMap<T, R>>

/** Limits and delivery, where `concurrency` defaults to 10. */
export interface RequestOptions<T> extends BatcherOptions<T> {
  /** Send equal waiting items of one `key` once: `true` compares them as a `Map` does, a function gives an item's identity. */
  dedupe?: boolean | ((item: T) => unknown)
}

/** An item, and someone who waits for its result. A class, since V8 would make a literal for the old generation. */
export class Call<T, R> {
  readonly item: T
  readonly resolve: (result: R) => void
  readonly reject: (error: unknown) => void
  /** The batch that it, or the equal call that goes in its place, has joined. */
  batch: Batch<Call<T, R>> | undefined
  /** Under `dedupe`. */
  declare group?: Group<T, R>

  constructor(item: T, resolve: (result: R) => void, reject: (error: unknown) => void) {
    this.item = item
    this.resolve = resolve
    this.reject = reject
  }
}

/** Equal calls. The first goes for all, and stays in its batch for as long as any of them waits. */
interface Group<T, R> {
  readonly id: unknown
  readonly first: Call<T, R>
  readonly waiting: Set<Call<T, R>>
}

interface Setup<T> {
  /** The defaults of these two options. */
  every?: number
  maxPending?: number
  /** Whether a failed batch rejects its calls and work goes on, with no `onFailure` too. */
  goesOn?: boolean
  /** Whether nobody wants results, so that the handler need not return any. */
  noResults?: boolean
  /** Told just before a batch's first attempt. */
  onStart?(): void
  onStop(error: BatchError<T>): void
}

/** Batches calls by their items, and gives each call its own outcome. */
export class Calls<T, R> {
  readonly dispatcher: Dispatcher<Call<T, R>>

  readonly #identify: Identify<T> | undefined
  readonly #groups = new Map<unknown, Group<T, R>>()
  readonly #noResults: boolean | undefined
  #error: BatchError<T> | undefined

  constructor(handler: Handler<T>, options: RequestOptions<T>, setup: Setup<T>) {
    checkAsGiven(options)
    const { dedupe = false, onFailure, signal, concurrency = 10, maxPending = setup.maxPending } = options
    if (typeof dedupe !== 'boolean' && typeof dedupe !== 'function')
      invalid('dedupe', 'a boolean or a function', dedupe)
    this.#identify = dedupe ? identifier(options) : undefined
    this.#noResults = setup.noResults

    callback('handler', handler)
    const send = setup.noResults ? handler : checked(direct(handler, { isResultRead: true }))
    const trace = debuglog && tracer(debuglog)
    this.dispatcher = new Dispatcher<Call<T, R>>(
      send as Handler<never> as Handler<Call<T, R>>,
      Object.assign(forHolders<T, Call<T, R>>(options), {
        concurrency,
        maxPending,
        onFailure:
          onFailure || setup.goesOn
            ? (failures: Failure<Call<T, R>>[]) => {
                for (const { item: call, error } of failures) reject(call, error)
                return onFailure?.(failures.map(({ item: call, error }) => ({ item: call.item, error })))
              }
            : undefined,
      }),
      {
        every: setup.every,
        mayRecurse: setup.goesOn,
        unwrap: calls => itemsOf(calls) as never[],
        onResult: setup.noResults ? undefined : resolve,
        onStart: batch => {
          trace?.(batch)
          setup.onStart?.()
          // From here on its calls no longer wait, so an equal one must be sent anew.
          if (this.#identify) for (const call of batch.items) this.#groups.delete(call.group?.id)
        },
        onStop: ({ cause, failed, unsent }) => {
          const error = new BatchError(cause, itemsOf(withEquals(failed)), itemsOf(withEquals(unsent)))
          this.#error = error
          if (setup.goesOn)
            for (const call of failed.concat(unsent)) reject(call, signal?.aborted ? cause : error)
          setup.onStop(error)
        },
      },
    )
  }

  /** The dispatcher's own error holds calls. This gives the one that holds items. */
  explain(error: unknown): unknown {
    return error instanceof BatchError ? (this.#error ?? error) : error
  }

  /** Accepts a call, given room. Returns false if an equal one goes in its place. */
  add(call: Call<T, R>): boolean {
    if (!this.#identify) {
      this.#join(call)
      return true
    }
    const id = this.#identify(call.item)
    call.group = this.#groups.get(id)
    if (call.group) {
      call.batch = call.group.first.batch
      if (!this.#noResults) call.group.waiting.add(call)
      return false
    }
    call.group = { id, first: call, waiting: new Set([call]) }
    this.#groups.set(id, call.group)
    try {
      this.#join(call)
    } catch (error) {
      this.#groups.delete(id)
      throw error
    }
    return true
  }

  /** Takes a call's item back out of its batch, unless that has started or an equal call still wants it. */
  withdraw(call: Call<T, R>): void {
    const { batch, group } = call
    group?.waiting.delete(call)
    const sent = group?.first ?? call
    if (group?.waiting.size || !batch?.items.includes(sent)) return
    if (group) this.#groups.delete(group.id)
    this.dispatcher.withdraw(batch, sent)
  }

  #join(call: Call<T, R>): void {
    try {
      call.batch = this.dispatcher.add(call)
    } catch (error) {
      if ((error as { item?: unknown })?.item === call) Object.assign(error as object, { item: call.item })
      throw error
    }
  }
}

/** Fails an attempt whose results cannot be matched to its items. */
function checked<T>(handler: Handler<T>): Handler<T> {
  return async (items, context) => {
    const { length } = items
    const results = await handler(items, context)
    if (results instanceof Map || (Array.isArray(results) && results.length === length)) return results
    throw badResults(results, length)
  }
}

function resolve<T, R>(calls: Call<T, R>[], results: unknown, failed: ReadonlyMap<number, unknown>): void {
  const byItem = results instanceof Map
  for (let at = 0; at < calls.length; at++) {
    const call = calls[at] as Call<T, R>
    if (failed.size && failed.has(at)) continue
    const result = (byItem ? lookUp(results, call.item) : (results as R[])[at]) as R
    if (!call.group) call.resolve(result)
    else for (const equal of call.group.waiting) equal.resolve(result)
  }
}

/** Drivers give 64-bit ids as text, and GraphQL gives all ids so. Either way, every item would seem to be missing. */
function lookUp(results: Map<unknown, unknown>, item: unknown): unknown {
  const result = results.get(item)
  if (result !== undefined || results.has(item)) return result
  if (!['string', 'number', 'bigint'].includes(typeof item)) return undefined
  const twin = typeof item === 'string' ? Number(item) : String(item)
  if (results.has(twin) && String(twin) === String(item))
    warnOnce(
      `batch found no result for a ${typeof item}, though the handler's Map has it as a ${typeof twin}; give both one type`,
    )
  return undefined
}

/** The calls, each followed by the equal ones that wait for it. */
export function withEquals<T, R>(calls: Call<T, R>[]): Call<T, R>[] {
  return calls.flatMap(call => (call.group ? [...call.group.waiting] : [call]))
}

function reject<T, R>(call: Call<T, R>, error: unknown): void {
  for (const each of withEquals([call])) each.reject(error)
}

function badResults(results: unknown, length: number): Error {
  const got = Array.isArray(results)
    ? `${results.length} results`
    : results === null
      ? 'null'
      : typeof results
  const message = `The handler returned ${got} for ${length} items; it must return an array of that length or a Map`
  // The handler has done its work, and another attempt would do it twice.
  return nonRetryable(new TypeError(message))
}
