import { deadlines, type Timed } from './deadlines.js'
import { OversizeError } from './errors.js'
import type { Reason, Rules } from './limits.js'
import { invalid } from './options.js'

export interface Group<T> extends Timed {
  /** The first `size` are its items. The rest is room for more. */
  items: T[]
  size: number
  readonly key: unknown
  bytes: number
}

type OnGroup<G> = (group: G, reason: Reason) => void

type Grouping<T, G> = [
  /** Returns the group that the item joined. Where a limit or its callback throws, it has joined none. */
  add: (item: T) => G,
  /** Closes every open group. */
  flush: (reason: Reason) => void,
  /** Closes one that is open. */
  close: OnGroup<G>,
  /** The first to have opened, of those that are open. */
  oldest: () => G | undefined,
]

/**
 * The rule for closing batches. `onClose` hears of each one, and `onDue`, if given, takes its place for one whose
 * time is up, which then stays open. `onRest` follows them once all is in order, so it may throw, or add items.
 */
export const grouping = <T, G extends Group<T> = Group<T>>(
  { size, bytes, every, idle, flushWhen, splitBefore, key, maxKeys, sizeOf, overhead, oversize }: Rules<T>,
  onClose: OnGroup<G>,
  onRest: () => void,
  onDue?: OnGroup<G>,
): Grouping<T, G> => {
  /** The open group where there is no `key`. Putting each into a Map would cost a fifth of all the time. */
  let only: G | undefined
  /** Items until the clock needs a look. */
  let countdown = 0
  const byKey = new Map<unknown, G>()
  const open = (): Iterable<G> => (only ? [only] : byKey.values())
  const oldest = (): G | undefined => only ?? byKey.values().next().value
  const measures = bytes < Infinity
  /** Up to this many, joining a group takes nothing but a count. */
  const counted = measures || flushWhen || splitBefore || key ? 0 : size - 1
  // Growing an array step by step would take half of all the time, so where items are just counted, each group
  // starts as a copy of this. V8 may make a `new Array` in the old generation, but never a copy.
  const blank: T[] = Array(Math.min(counted + 1, 256))

  const close: OnGroup<G> = (group, reason) => {
    only = undefined
    byKey.delete(group.key)
    release()
    onClose(group, reason)
  }
  const [look, release] = deadlines(every, idle, open, oldest, onDue ?? close, onRest)

  const place = (item: T): G => {
    // The user's callbacks all run before anything changes, so one that throws leaves no trace.
    const id = key?.(item)
    const own = measures ? sizeOf(item) : 0
    if (!(typeof own === 'number' && own >= 0)) invalid('sizeOf(item)', '0 or more bytes', own)
    if (overhead + own > bytes && oversize !== 'alone') throw new OversizeError(item, overhead + own, bytes)
    const last = only ?? byKey.get(id)
    const split =
      last && (last.bytes + own > bytes ? 'bytes' : splitBefore?.(item, last.items) && 'splitBefore')
    const group =
      last && !split
        ? last
        : ({ items: blank.slice(), size: 0, key: id, bytes: measures ? overhead : 0, every: 0, idle: 0 } as G)
    let reason: Reason | false | undefined
    group.items[group.size] = item
    try {
      reason = flushWhen?.some(test => test(group.items)) && 'flushWhen'
    } catch (error) {
      group.items.length = group.size
      throw error
    }

    group.bytes += own
    if (split) close(last, split)
    reason = ++group.size >= size ? 'size' : group.bytes >= bytes ? 'bytes' : reason
    if (reason) close(group, reason)
    else if (group !== last) {
      if (byKey.size >= maxKeys) close(oldest() as G, 'maxKeys')
      if (key) byKey.set(id, group)
      else only = group
      countdown = look(group)
    }
    if (reason || group !== last) onRest()
    return group
  }

  return [
    item => {
      let group = only
      if (group && group.size < counted) group.items[group.size++] = item
      else group = place(item)
      if (--countdown < 1) countdown = look(group)
      return group
    },
    reason => {
      for (const group of open()) close(group, reason)
      onRest()
    },
    close,
    oldest,
  ]
}
