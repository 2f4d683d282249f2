import { callback, invalid } from '@batch/core/internal'
import { andThen, END, type Open, WAIT } from '../engine/pull.js'
import { calling } from '../steps/call.js'
import { flatten } from '../steps/flatten.js'
import { concat } from './combine.js'
import { opener, openerOfUnused, type Source } from './source.js'

export function range(start = 0, end: number = Infinity, step = 1): Open<number> {
  if (!Number.isFinite(start)) invalid('start', 'a finite number', start)
  if (typeof end !== 'number' || Number.isNaN(end)) invalid('end', 'a number', end)
  if (!Number.isFinite(step) || !step) invalid('step', 'a finite number other than 0', step)
  return scope => {
    let index = 0
    return () => {
      // Multiplied, since a running sum would gather rounding errors.
      const value = start + index * step
      if (step > 0 ? value >= end : value <= end) return END
      if (scope.mustPause()) return WAIT
      index++
      return value
    }
  }
}

export function entries<V>(object: Record<string, V>): Open<[string, V]> {
  if (Object(object) !== object) invalid('object', 'an object', object)
  return scope => opener(Object.entries(object), true)(scope)
}

/** One source after another, for as long as `next` gives one. */
function successive<T>(next: (index: number) => unknown): Open<T> {
  const sources = calling<number, Source<T> | null | undefined, Source<T>>(next, source => source ?? END)
  return flatten<Source<T>, T>(source => source, 'The next source')(sources(range()))
}

/** The arguments of `concat`: sources, or one function that gives them. */
export function concatenated<T>(sources: unknown[], sync: boolean): Open<T> {
  const [next] = sources
  if (sources.length === 1 && typeof next === 'function') return successive(index => next(index))
  return concat(sources.map(source => openerOfUnused(source as Source<T>, sync)))
}

export interface Page<T, Cursor> {
  items: Source<T>
  /** The next page's cursor. Only `undefined` and `null` mean that there is none. */
  next?: Cursor | null | undefined
}

/** `signal` is aborted when the flow ends. */
export type FetchPage<T, Cursor> = (
  cursor: Cursor | undefined,
  context: { signal: AbortSignal },
) => Page<T, Cursor> | PromiseLike<Page<T, Cursor>>

export function paged<T, Cursor>(fetchPage: FetchPage<T, Cursor>, first?: Cursor): Open<T> {
  callback('fetchPage', fetchPage)
  return scope => {
    const control = new AbortController()
    scope.defer(() => control.abort())
    let cursor = first
    const itemsOf = (page: Page<T, Cursor>): Source<T> => {
      if (!page?.items) invalid('A page', 'an object with items', page)
      cursor = page.next ?? undefined
      return page.items
    }
    return successive<T>(index =>
      index && cursor === undefined ? null : andThen(fetchPage(cursor, { signal: control.signal }), itemsOf),
    )(scope)
  }
}
