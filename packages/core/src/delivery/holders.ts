import { byteLength, checkLimits, type Limits } from '../batching/limits.js'
import type { BatcherOptions } from '../options.js'
import { type Adjustment, checkSettings } from './settings.js'

/** An item with what another package must remember about it. */
interface Holder<T> {
  readonly item: T
}

export function itemsOf<T>(holders: readonly Holder<T>[]): T[] {
  return holders.map(holder => holder.item)
}

/** Checks the options as the user gave them, which `forHolders` would hide. */
export function checkAsGiven<T>(options: BatcherOptions<T>): void {
  checkLimits(options?.size === 'auto' ? { ...options, size: 1 } : (options as Limits<T>))
  checkSettings(options)
}

/** Core batches holders, and the user's callbacks expect items. `onFailure` is left to the caller. */
export function forHolders<T, H extends Holder<T>>(
  options: BatcherOptions<T>,
): Omit<BatcherOptions<H>, 'onFailure'> {
  const { sizeOf = byteLength, key, flushWhen, splitBefore, onAttempt } = options

  // A test runs for every item, so mapping the whole batch each time would be quadratic.
  let views: WeakMap<object, { items: T[]; last: Holder<T> | undefined }> | undefined
  function view(holders: readonly Holder<T>[]): T[] {
    views ??= new WeakMap()
    const known = views.get(holders)
    const items = known && holders[known.items.length - 1] === known.last ? known.items : []
    while (items.length < holders.length) items.push((holders[items.length] as Holder<T>).item)
    views.set(holders, { items, last: holders.at(-1) })
    return items
  }

  const translated: Omit<BatcherOptions<H>, 'onFailure'> = {
    sizeOf: holder => sizeOf(holder.item),
    key: key && (holder => key(holder.item)),
    flushWhen: flushWhen && (holders => [flushWhen].flat().some(test => test(view(holders)))),
    splitBefore: splitBefore && ((holder, holders) => splitBefore(holder.item, view(holders))),
    // Core gives `rate.cost` the items themselves.
    rate: options.rate as Adjustment<H>['rate'],
    onAttempt: onAttempt && (event => onAttempt({ ...event, items: itemsOf(event.items) })),
  }
  // A spread that is followed by new keys is slow in V8, and a server makes loaders for every query.
  return Object.assign({}, options, translated)
}
