import { type Failure, type Handler, OversizeError } from '@batch/core'
import {
  type Adjustment,
  type Batch,
  callbacks,
  checkOptions,
  Dispatcher,
  type DispatcherSetup,
  isPromise,
  type Ticket,
} from '@batch/core/internal'
import type { WriterOptions } from '@batch/writer'

/** The options of every writer of this package. */
export interface SinkOptions<T> extends WriterOptions<T> {
  /**
   * What to store for an item. It runs once, and `bytes` measures its result. A throw fails that item, with no retry.
   * `key` and all other callbacks still get the item.
   * @default the item itself
   */
  payload?: ((item: T) => unknown) | undefined
}

/**
 * Under `payload`, this takes an item's place in its batch, so a sink reads its items by `payloadOf` and `itemOf`.
 * It is its own ticket, by which core lists the item in `onDelivered`, `pendingItems` and a `BatchError`.
 */
class WithPayload<T> implements Ticket {
  readonly items: [T]
  readonly payload: unknown

  constructor(item: T, payload: unknown) {
    this.items = [item]
    this.payload = payload
  }

  resolve(): void {}
  reject(): void {}
}

export const payloadOf = (held: unknown): unknown => (held instanceof WithPayload ? held.payload : held)
export const itemOf = <T>(held: T): T => (held instanceof WithPayload ? held.items[0] : held)

/** The options, with callbacks that take what a batch holds and give the user the items. A writer starts with this. */
export function unwrapCallbacks<T, Options extends SinkOptions<T>>(
  options: Options & SinkOptions<T>,
): Options {
  checkOptions(options)
  const { payload, key, sizeOf, flushWhen, splitBefore, rate, onFailure, onAttempt }: SinkOptions<T> = options
  if (payload === undefined) return options
  callbacks({ payload, key, sizeOf, splitBefore, onFailure, onAttempt })
  const tests = flushWhen === undefined ? undefined : [flushWhen].flat()
  for (const test of tests ?? []) callbacks({ flushWhen: test ?? null })
  const itemsOf = openBatchItems<T>()
  const unwrapped: WriterOptions<T> = {
    key: key && (held => key(itemOf(held))),
    sizeOf: sizeOf && (held => sizeOf(itemOf(held))),
    flushWhen: tests?.map(test => (batch: readonly T[]) => test(itemsOf(batch))),
    splitBefore: splitBefore && ((held, batch) => splitBefore(itemOf(held), itemsOf(batch))),
    rate: rate && unwrapCosts(rate),
    onFailure: onFailure && (failures => onFailure(failures.map(unwrapFailure))),
    onAttempt:
      onAttempt &&
      (event =>
        onAttempt({ ...event, items: event.items.map(itemOf), failures: event.failures.map(unwrapFailure) })),
  }
  return { ...options, ...unwrapped }
}

const unwrapFailure = <T>({ item, error }: Failure<T>): Failure<T> => ({ item: itemOf(item), error })

/** An open batch is tested at each item, and only grows. Unwrapping all of it each time would take quadratic time. */
function openBatchItems<T>(): (batch: readonly T[]) => T[] {
  const known = new WeakMap<readonly T[], T[]>()
  return batch => {
    const items = known.get(batch) ?? []
    known.set(batch, items)
    // The last one may have been only on trial.
    items.pop()
    while (items.length < batch.length) items.push(itemOf(batch[items.length] as T))
    return items
  }
}

/** A copy of a shared limiter still draws on the same quota. */
function unwrapCosts<T>(rates: SinkOptions<T>['rate']): SinkOptions<T>['rate'] {
  return [rates].flat(2).map(rate => {
    const { cost } = Object(rate)
    if (typeof cost !== 'function') return rate
    return { ...Object(rate), cost: (batch: readonly T[]) => cost(batch.map(itemOf)) }
  })
}

/** Gives each item its payload as it comes in. The options must have been through `unwrapCallbacks`. */
export class PayloadDispatcher<T> extends Dispatcher<T> {
  readonly #payload: SinkOptions<T>['payload']

  constructor(handler: Handler<T>, options: SinkOptions<T>, setup: DispatcherSetup<T>) {
    super(handler, options, setup)
    this.#payload = options.payload
  }

  override addOrFail(item: T, ticket?: Ticket, since?: number): Promise<void> | undefined {
    const payload = this.#payload
    if (!payload) return super.addOrFail(item, ticket, since)
    let held: WithPayload<T>
    try {
      held = new WithPayload(item, refusePromise(payload(item)))
    } catch (error) {
      return this.failItem(item, error)
    }
    return super.addOrFail(held as T, held, since)
  }

  override add(held: T, ticket?: Ticket): Batch<T> {
    try {
      return super.add(held, ticket)
    } catch (error) {
      throw error instanceof OversizeError ? Object.assign(error, { item: itemOf(held) }) : error
    }
  }

  override adjust(settings: Adjustment<T>): void {
    super.adjust(
      this.#payload && settings?.rate ? { ...settings, rate: unwrapCosts(settings.rate) } : settings,
    )
  }
}

/** A promise would be stored as a row with no values. */
function refusePromise(payload: unknown): unknown {
  if (!isPromise(payload)) return payload
  payload.then(undefined, () => {})
  throw new TypeError('payload must return what to store, and not a promise')
}
