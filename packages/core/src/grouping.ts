import { deadlines, type Timed } from './deadlines.js'
import { OversizeError } from './errors.js'
import type { Reason, Rules } from './limits.js'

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
  /** By key, oldest first. */
  open: ReadonlyMap<unknown, G>,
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
  /** The open group, where joining it takes nothing but a count. */
  let fast: G | undefined
  /** Items until the clock needs a look. */
  let countdown = 0
  const open = new Map<unknown, G>()
  const measures = bytes < Infinity
  // Growing an array step by step would take half of all the time, so where items are just counted, each group
  // starts as a copy of this. V8 may make a `new Array` in the old generation, but never a copy.
  const blank: T[] = Array(measures || flushWhen || splitBefore || key ? 0 : Math.min(size, 256))

  const close: OnGroup<G> = (group, reason) => {
    fast = undefined
    open.delete(group.key)
    release()
    onClose(group, reason)
  }
  const [look, release] = deadlines(every, idle, open, onDue ?? close, onRest)

  const place = (item: T): G => {
    // The user's callbacks all run before anything changes, so one that throws leaves no trace.
    const id = key?.(item)
    const own = measures ? sizeOf(item) : 0
    if (overhead + own > bytes && oversize !== 'alone') throw new OversizeError(item, overhead + own, bytes)
    const last = fast ?? open.get(id)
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
      if (open.size >= maxKeys) close(open.values().next().value as G, 'maxKeys')
      open.set(id, group)
      if (blank.length) fast = group
      countdown = look(group)
    }
    if (reason || group !== last) onRest()
    return group
  }

  return [
    item => {
      let group = fast
      if (group && group.size + 1 < size) group.items[group.size++] = item
      else group = place(item)
      if (--countdown < 1) countdown = look(group)
      return group
    },
    reason => {
      for (const group of open.values()) close(group, reason)
      onRest()
    },
    close,
    open,
  ]
}
