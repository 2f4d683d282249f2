import { type Bundles, countItems } from '../batching/batch.js'
import type { BatchContext, BatchInfo, Handler } from '../handler.js'
import { invalid } from '../support/checks.js'
import { after, microtask } from '../support/host.js'

/** How an attempt has ended. */
export interface AttemptResult {
  /** Whether the batch failed as a whole, rather than by `fail`. */
  threw: boolean
  /** What the handler returned or threw. */
  value: unknown
  /** The errors given to `fail`, by the items' own positions. An array that the handler returned has those too. */
  itemErrors: ReadonlyMap<number, unknown>
}

/** The longest `retryAfter` among the errors, or 0. */
export function longestPause(errors: unknown[]): number {
  return errors.reduce((most: number, error) => Math.max(most, Number(Object(error).retryAfter) || 0), 0)
}

export interface AttemptSetup<T> {
  /** Whether an aborted attempt still waits for its handler, for a handler that can be trusted to end. */
  awaitsAbortedHandler?: boolean | undefined
  /** Where an item may stand for many. Add such a one only if it `fits`, and not under a `key`. */
  bundles?: Bundles<T> | undefined
  /** Where tickets want results: gives one for each item, from what the handler returned. A throw fails the attempt. */
  resultsOf?:
    | ((returned: unknown, items: readonly T[], isReordered: boolean) => readonly unknown[])
    | undefined
}

const NO_ITEM_ERRORS: AttemptResult['itemErrors'] = new Map()

/** A context's `fail`, which also leads to its attempt. */
type Fail = BatchContext['fail'] & { attempt: Pick<BatchContext, 'signal' | 'id'> }

/**
 * A signal or an id costs more than all the rest of an attempt, and most handlers never ask for one. They are own
 * properties, so that spreading a context keeps them. All share these getters: V8 is slow to add a new one, and slow
 * to collect it.
 */
const onDemand = (name: keyof Fail['attempt']): PropertyDescriptor => ({
  enumerable: true,
  get(this: { fail: Fail }) {
    return this.fail.attempt[name]
  },
})
const SIGNAL_ON_DEMAND = onDemand('signal')
const ID_ON_DEMAND = onDemand('id')

/** Gives each part of one batch its own id, once that is asked for. */
export class PartIds {
  #ids: Map<string, string> | undefined

  /** `part` holds the items' positions, unless it is the whole batch. */
  of(part: readonly number[] | undefined): string {
    this.#ids ??= new Map()
    const id = this.#ids.get(`${part}`) ?? randomUuid()
    this.#ids.set(`${part}`, id)
    return id
  }
}

/** A page that is not served securely lacks `crypto.randomUUID`. */
export function randomUuid(): string {
  const digits = crypto.getRandomValues(new Uint8Array(32))
  let at = 0
  const next = (place: string): string =>
    (place === 'x' ? (digits[at++] as number) % 16 : 8 + ((digits[at++] as number) % 4)).toString(16)
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, next)
}

/**
 * One call of the handler. V8 may make its context in the old generation, where a dead one keeps this object alive.
 * So once it has ended, it holds neither the items nor the result.
 */
export class Attempt<T> {
  readonly #timeout: number
  readonly #setup: AttemptSetup<T>
  readonly #ids: Pick<PartIds, 'of'>
  readonly #part: readonly number[] | undefined
  #itemErrors: Map<number, unknown> | undefined
  #size = 0
  #controller: AbortController | undefined
  #cancelTimeout: (() => void) | undefined
  /** These two are set just while the attempt runs. */
  #positions: Positions<T> | undefined
  #resolve: ((result: AttemptResult) => void) | undefined

  /** `part` is as `PartIds` takes it. */
  constructor(timeout: number, setup: AttemptSetup<T>, ids: Pick<PartIds, 'of'>, part?: readonly number[]) {
    this.#ids = ids
    this.#part = part
    this.#timeout = timeout
    this.#setup = setup
  }

  get signal(): AbortSignal {
    return this.#control().signal
  }

  get id(): string {
    return this.#ids.of(this.#part)
  }

  /** Calls the handler at once. Never rejects. */
  run(handler: Handler<T>, items: readonly T[], info: BatchInfo, number: number): Promise<AttemptResult> {
    const ended = new Promise<AttemptResult>(resolve => (this.#resolve = resolve))
    this.#positions = new Positions(items)
    this.#size = countItems(items, this.#setup.bundles)
    this.#startTimeout()
    try {
      Promise.resolve(handler(this.#positions.given, this.#context(info, number))).then(
        value => this.#returned(value, items),
        error => this.#end(true, error),
      )
    } catch (error) {
      this.#end(true, error)
    }
    return ended
  }

  /** Signals the handler, and ends the attempt without it unless it `awaitsAbortedHandler`. */
  abort(reason: unknown): void {
    // One turn later: a handler that has just returned has delivered, one that returns for the signal has not.
    if (!this.#setup.awaitsAbortedHandler) microtask(() => this.#end(true, reason))
    this.#control().abort(reason)
  }

  #control(): AbortController {
    this.#controller ??= new AbortController()
    return this.#controller
  }

  #startTimeout(): void {
    const timeout = this.#timeout
    if (timeout === Infinity) return
    const timeOut = (): void => this.abort(new DOMException(`Timed out after ${timeout} ms`, 'TimeoutError'))
    this.#cancelTimeout = after(timeout)(timeOut)
  }

  #context({ index, key, bytes, reason }: BatchInfo, attempt: number): BatchContext {
    const fail: Fail = (position, error) => this.#mark(position, error)
    fail.attempt = this
    const context = { index, key, bytes, reason, attempt, fail }
    Object.defineProperty(context, 'signal', SIGNAL_ON_DEMAND)
    return Object.defineProperty(context, 'id', ID_ON_DEMAND) as typeof context & BatchContext
  }

  #mark(position: number, error: unknown): void {
    if (!this.#resolve && !this.signal.aborted) throw new Error('fail was called after the handler ended')
    if (!Number.isInteger(position) || position < 0 || position >= this.#size) {
      invalid('fail(position)', `0 to ${this.#size - 1}`, position)
    }
    this.#itemErrors ??= new Map()
    if (this.#positions) this.#itemErrors.set(this.#positions.original(position), error)
  }

  #returned(value: unknown, items: readonly T[]): void {
    if (!this.#positions) return
    const { resultsOf } = this.#setup
    try {
      const inOrder = this.#positions.restore(value)
      this.#end(false, resultsOf ? resultsOf(inOrder, items, inOrder !== value) : inOrder)
    } catch (error) {
      this.#end(true, error)
    }
  }

  #end(threw: boolean, value: unknown): void {
    this.#cancelTimeout?.()
    this.#resolve?.({ threw, value, itemErrors: this.#itemErrors ?? NO_ITEM_ERRORS })
    this.#resolve = undefined
    this.#positions = undefined
  }
}

/** The array that a handler gets. Where the handler has only reordered it, its positions follow the items. */
class Positions<T> {
  /** A copy, so that a handler which empties or sorts it cannot lose the items of a retry. */
  readonly given: T[]

  readonly #items: readonly T[]
  /** For each position in the handler's array, the item's own. Unknown until it is first needed. */
  #order: number[] | 'same' | 'changed' | undefined

  constructor(items: readonly T[]) {
    this.#items = items
    this.given = items.slice()
  }

  /** The item's own position, for one in the handler's array as it is now. */
  original(position: number): number {
    const isStale =
      this.#order !== 'changed' && !Object.is(this.given[position], this.#items[this.#map(position)])
    if (!this.#order || isStale) this.#order = this.#compare()
    return this.#map(position)
  }

  /** Puts a result for each position in the order of the items. Anything else stays as it is. */
  restore(results: unknown): unknown {
    if (!Array.isArray(results) || results.length !== this.#items.length) return results
    const order = this.#compare()
    if (!Array.isArray(order)) return results
    const restored = results.slice()
    for (const [position, original] of order.entries()) restored[original] = results[position]
    return restored
  }

  #map(position: number): number {
    return Array.isArray(this.#order) ? (this.#order[position] as number) : position
  }

  #compare(): number[] | 'same' | 'changed' {
    const items = this.#items
    if (this.given.length !== items.length) return 'changed'
    if (isSame(items, this.given)) return 'same'
    // Equal items take their places in turn.
    const places = new Map<T, number[]>()
    for (let at = items.length - 1; at >= 0; at--) {
      const known = places.get(items[at] as T)
      if (known) known.push(at)
      else places.set(items[at] as T, [at])
    }
    const order = Array.from(this.given, item => places.get(item)?.pop() ?? -1)
    return order.includes(-1) ? 'changed' : order
  }
}

function isSame(items: readonly unknown[], others: readonly unknown[]): boolean {
  for (let at = 0; at < items.length; at++)
    if (items[at] !== others[at] && !Object.is(items[at], others[at])) return false
  return true
}

/** Shared by the ES and CommonJS copies. */
const DIRECT = Symbol.for('@batch direct handler')

/** What is known of a handler's use when no function of the user's stands between it and the delivery. */
export interface DirectUse {
  /** Whether anybody reads what the handler returns. */
  isResultRead: boolean
}

/** Gives a handler a form for direct use, in which it can trust that `fail` counts positions in the items it got. */
export function offerDirect<H extends object>(handler: H, make: (use: DirectUse) => Handler<never>): H {
  return Object.defineProperty(handler, DIRECT, { value: make })
}

/** The handler's form for direct use, or else the handler. */
export function direct<T>(handler: Handler<T>, use: DirectUse): Handler<T> {
  return Object(handler)[DIRECT]?.(use) ?? handler
}
