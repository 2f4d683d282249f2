import type { BatcherOptions } from '@batch/core'
import { type Adjustment, byteLength, callback } from '@batch/core/internal'

interface Holder<T> {
  readonly item: T
}

export function itemsOf<T>(calls: readonly Holder<T>[]): T[] {
  return calls.map(call => call.item)
}

/** Core batches calls, and the user's callbacks expect items. `onFailure` is left to the caller. */
export function forCalls<T>(options: BatcherOptions<T>): Omit<BatcherOptions<Holder<T>>, 'onFailure'> {
  const { sizeOf = byteLength, key, flushWhen, splitBefore, onAttempt } = options
  if (onAttempt !== undefined) callback('onAttempt', onAttempt)

  // A test runs for every item, so mapping the whole batch each time would be quadratic.
  const views = new WeakMap<object, { items: T[]; last: Holder<T> | undefined }>()
  function view(calls: readonly Holder<T>[]): T[] {
    const known = views.get(calls)
    const items = known && calls[known.items.length - 1] === known.last ? known.items : []
    while (items.length < calls.length) items.push((calls[items.length] as Holder<T>).item)
    views.set(calls, { items, last: calls.at(-1) })
    return items
  }

  return {
    ...options,
    sizeOf: call => sizeOf(call.item),
    key: key && (call => key(call.item)),
    flushWhen: flushWhen && (calls => [flushWhen].flat().some(test => test(view(calls)))),
    splitBefore: splitBefore && ((call, calls) => splitBefore(call.item, view(calls))),
    // Core gives `rate.cost` the items themselves.
    rate: options.rate as Adjustment<Holder<T>>['rate'],
    onAttempt: onAttempt && (event => onAttempt({ ...event, items: itemsOf(event.items) })),
  }
}
