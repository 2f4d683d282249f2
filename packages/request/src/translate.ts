import type { BatcherOptions } from '@batch/core'
import { type Adjustment, byteLength } from '@batch/core/internal'

interface Holder<T> {
  readonly item: T
}

export function itemsOf<T>(calls: readonly Holder<T>[]): T[] {
  return calls.map(call => call.item)
}

/** Core batches calls, and the user's callbacks expect items. `onFailure` is left to the caller. */
export function forCalls<T>(options: BatcherOptions<T>): Omit<BatcherOptions<Holder<T>>, 'onFailure'> {
  const { sizeOf = byteLength, key, flushWhen, splitBefore, onAttempt } = options

  // A test runs for every item, so mapping the whole batch each time would be quadratic.
  let views: WeakMap<object, { items: T[]; last: Holder<T> | undefined }> | undefined
  function view(calls: readonly Holder<T>[]): T[] {
    views ??= new WeakMap()
    const known = views.get(calls)
    const items = known && calls[known.items.length - 1] === known.last ? known.items : []
    while (items.length < calls.length) items.push((calls[items.length] as Holder<T>).item)
    views.set(calls, { items, last: calls.at(-1) })
    return items
  }

  const translated: Omit<BatcherOptions<Holder<T>>, 'onFailure'> = {
    sizeOf: call => sizeOf(call.item),
    key: key && (call => key(call.item)),
    flushWhen: flushWhen && (calls => [flushWhen].flat().some(test => test(view(calls)))),
    splitBefore: splitBefore && ((call, calls) => splitBefore(call.item, view(calls))),
    // Core gives `rate.cost` the items themselves.
    rate: options.rate as Adjustment<Holder<T>>['rate'],
    onAttempt: onAttempt && (event => onAttempt({ ...event, items: itemsOf(event.items) })),
  }
  // A spread that is followed by new keys is slow in V8, and a server makes loaders for every query.
  return Object.assign({}, options, translated)
}
