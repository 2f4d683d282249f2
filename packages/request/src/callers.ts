import type { BatcherOptions, Handler } from '@batch/core'
import {
  type Batch,
  CheckedOptions,
  Dispatcher,
  type DispatcherSetup,
  invalid,
  neverResend,
  type Ticket,
  warnOnce,
} from '@batch/core/internal'

/** Returns the results as an array by position, or as a `Map` by item. */
export type RequestHandler<T, R> = Handler<T, readonly R[] | ReadonlyMap<T, R>>

/** Limits and delivery, where `concurrency` defaults to 10. */
export interface RequestOptions<T> extends BatcherOptions<T> {
  /**
   * Send equal waiting items of one `key` once: `true` compares them as a `Map` does, a function gives an item's identity.
   * @default false
   */
  dedupe?: boolean | ((item: T) => unknown) | undefined
}

/** With `dedupe`, and ten handlers at once by default. */
export class CheckedRequestOptions<T> extends CheckedOptions<T> {
  readonly dedupe: boolean | Identify<T>

  constructor(handler: Handler<T>, options: RequestOptions<T>, defaults?: DispatcherSetup<T>['defaults']) {
    super(handler, options, { concurrency: 10, ...defaults })
    const { dedupe = false } = options
    if (typeof dedupe !== 'boolean' && typeof dedupe !== 'function')
      invalid('dedupe', 'a boolean or a function', dedupe)
    this.dedupe = dedupe
  }
}

export interface RequestTicket<R = unknown> extends Ticket<R> {
  /** Under `dedupe`: the ticket that core has in its place. */
  group?: Group
}

/** Someone who waits for an item's result. A class, since V8 would make a literal for the old generation. */
export class Caller<R> implements RequestTicket<R> {
  declare readonly resolve: (result: R) => void
  declare readonly reject: (error: unknown) => void
  declare batch: Ticket['batch']

  constructor(resolve: (result: R) => void, reject: (error: unknown) => void) {
    this.resolve = resolve
    this.reject = reject
    this.batch = undefined
  }

  abandon(error: unknown): void {
    this.reject(error)
  }
}

/** Equal items. The first goes for all, and stays in its batch for as long as any of them is waited for. */
class Group implements Ticket {
  readonly id: unknown
  /** Of items that have no tickets, as a writer's, it holds just the first. */
  readonly waiting: Map<Ticket | undefined, unknown> = new Map()
  batch: Ticket['batch']

  constructor(id: unknown) {
    this.id = id
  }

  get items(): unknown[] {
    return [...this.waiting.values()]
  }

  resolve(result: unknown): void {
    for (const ticket of this.waiting.keys()) ticket?.resolve(result)
  }

  reject(error: unknown): void {
    for (const ticket of this.waiting.keys()) ticket?.reject(error)
  }

  abandon(error: unknown): void {
    for (const ticket of this.waiting.keys()) ticket?.abandon?.(error)
  }
}

/** A dispatcher with `dedupe`. */
export class RequestDispatcher<T> extends Dispatcher<T> {
  readonly #identify: Identify<T> | undefined
  /** Those whose batch has not started. After that, an equal item must be sent anew. */
  readonly #groups: Map<unknown, Group>
  /** `onDelivered` must get every item. Without it, a writer forgets duplicates, so that a flood of them takes no memory. */
  readonly #keepsDuplicates: boolean

  constructor(handler: Handler<T>, options: CheckedRequestOptions<T>, setup: DispatcherSetup<T>) {
    const groups = new Map<unknown, Group>()
    super(handler, options, {
      ...setup,
      onStart(batch) {
        setup.onStart?.(batch)
        if (groups.size)
          for (const group of batch.tickets ?? []) if (group) groups.delete((group as Group).id)
      },
    })
    this.#identify = options.dedupe ? identifier(options) : undefined
    this.#groups = groups
    this.#keepsDuplicates = !!options.fixed.onDelivered
  }

  override add(item: T, ticket?: RequestTicket): Batch<T> {
    if (!this.#identify) return super.add(item, ticket)
    return this.#addOnce(
      this.#identify(item),
      item,
      ticket ?? (this.#keepsDuplicates ? blankTicket() : undefined),
    )
  }

  /** The item stays where an equal one is still waited for. */
  override withdraw(ticket: RequestTicket): void {
    const { group } = ticket
    if (group) {
      group.waiting.delete(ticket)
      if (group.waiting.size || this.#groups.get(group.id) !== group) return
      this.#groups.delete(group.id)
    }
    super.withdraw(group ?? ticket)
  }

  #addOnce(id: unknown, item: T, ticket: RequestTicket | undefined): Batch<T> {
    const group = this.#groups.get(id) ?? new Group(id)
    if (!group.waiting.has(ticket)) group.waiting.set(ticket, item)
    if (ticket) ticket.group = group
    if (!group.batch) {
      // First, since adding may start the batch.
      this.#groups.set(id, group)
      try {
        super.add(item, group)
      } catch (error) {
        this.#groups.delete(id)
        throw error
      }
    }
    if (ticket) ticket.batch = group.batch
    return group.batch as Batch<T>
  }
}

const blankTicket = (): Ticket => ({ resolve() {}, reject() {} })

/** Offers a loader's item. If it is not accepted, its ticket hears why. */
export function submit<T>(dispatcher: Dispatcher<T>, item: T, ticket: Ticket): void {
  try {
    dispatcher.offer(item, ticket)?.catch(ticket.reject.bind(ticket))
  } catch (error) {
    ticket.reject(error)
  }
}

/** Gives one result for each item, from the array or the `Map` that the handler returned. */
export function resultReader<T>({
  dedupe,
}: CheckedRequestOptions<T>): NonNullable<DispatcherSetup<T>['resultsOf']> {
  return (returned, items, isReordered) => {
    if (isReordered)
      warnOnce(
        'batch found that a handler reordered its array of items, and takes the results to be in that new order. A Map of results is safe in any order',
      )
    if (Array.isArray(returned) && returned.length === items.length) return returned
    if (!(returned instanceof Map)) throw wrongShape(returned, items)
    if (typeof dedupe !== 'function') return items.map(item => lookUp(returned, item))
    // An identity that is also an item of the batch may stand for that item.
    const sent = new Set<unknown>(items)
    return items.map(item => {
      const id = returned.has(item) ? item : dedupe(item)
      return lookUp(returned, sent.has(id) ? item : id)
    })
  }
}

function wrongShape(returned: unknown, items: readonly unknown[]): Error {
  const kind = returned === null ? 'null' : typeof returned
  const got = Array.isArray(returned) ? `${returned.length} results` : kind
  const message = `The handler returned ${got} for ${items.length} items; it must return an array of that length or a Map`
  // The handler has done its work, and another attempt would do it twice.
  return neverResend(new TypeError(message))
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

/** Gives two items the same value, as a `Map` compares, just when one's result serves for the other. */
export type Identify<T> = (item: T) => unknown

/** Items of different keys are never equal: the key may be a tenant. */
export function identifier<T>({ dedupe, limits: { key } }: CheckedRequestOptions<T>): Identify<T> {
  const idOf: Identify<T> = typeof dedupe === 'function' ? dedupe : item => item
  if (!key) return idOf
  // One string for the pair, since a user's cache takes one key.
  return item => {
    const scope = nameOf(key(item))
    return `${scope.length} ${scope} ${nameOf(idOf(item))}`
  }
}

/** Shared by all loaders, as a cache may be. */
const serials = new WeakMap<object, number>()
let nextSerial = 0

/** Text that two values share just when a `Map` takes them for the same. */
function nameOf(value: unknown): string {
  const registered = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined
  if (registered !== undefined) return `symbol:${registered}`
  if (typeof value !== 'symbol' && Object(value) !== value) return `${typeof value}:${value}`
  if (!serials.has(value as object)) serials.set(value as object, nextSerial++)
  return `#${serials.get(value as object)}`
}
