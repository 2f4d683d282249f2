import { abortSignal, callbacks, checkOptions, count, invalid } from '@batch/core/internal'
import { Flow } from './chain.js'
import { Budget, BudgetError, type StepFailure } from './engine/budget.js'
import type { Open } from './engine/pull.js'
import type { Settings } from './engine/settings.js'
import { merge, zip } from './sources/combine.js'
import { concatenated, entries, type FetchPage, paged, range } from './sources/generate.js'
import { openerOfUnused, type Source } from './sources/source.js'

/** These hold for every step, and for the branches too. */
export interface FlowOptions {
  /** An abort closes the sources, and the end rejects with its reason. */
  signal?: AbortSignal | undefined
  /** Takes each item that a step fails on, is awaited, and work goes on. Without it, an error ends the flow. */
  onFailure?: ((failures: StepFailure[]) => unknown) | undefined
  /** Most items that `onFailure` takes. One more ends the flow with a `BudgetError`. Default: no limit. */
  maxFailures?: number | undefined
}

const ALIASES = {
  signal: ['abortSignal'],
  onFailure: ['onError', 'onFail', 'onFailed'],
  maxFailures: ['maxErrors'],
}

function toSettings(options: FlowOptions): Settings {
  checkOptions(options, ALIASES)
  const { signal, onFailure, maxFailures } = options
  const most = count('maxFailures', maxFailures ?? Infinity, 0)
  callbacks({ onFailure })
  if (maxFailures && !onFailure) invalid('onFailure', 'a function when maxFailures is set', onFailure)
  if (signal !== undefined) abortSignal('signal', signal)
  const exceededError = (failures: StepFailure[]): Error => new BudgetError(failures, most)
  return { signal, budget: onFailure && (() => new Budget({ maxFailures: most, onFailure, exceededError })) }
}

type Sources<T extends unknown[]> = { [At in keyof T]: Source<T[At]> }
type NextSource<T> = Source<T> | null | undefined

export interface FlowSources {
  <T>(source: Source<T>, options?: FlowOptions): Flow<T>
  /** From `start` (default 0) up to, but not including, `end` (default: endless). */
  range(start?: number, end?: number, step?: number): Flow<number>
  entries<V>(object: Readonly<Record<string, V>>): Flow<[string, V]>
  /** One source after another: those given, or those that a function gives until it gives none. */
  concat<T>(next: (index: number) => NextSource<T> | PromiseLike<NextSource<T>>): Flow<T>
  concat<T extends unknown[]>(...sources: Sources<T>): Flow<T[number]>
  /** The items of all the sources, as they come. */
  merge<T extends unknown[]>(...sources: Sources<T>): Flow<T[number]>
  /** A row of one item from each source, until the shortest ends. */
  zip<T extends unknown[]>(...sources: Sources<T>): Flow<T>
  /** The items of one page after another, each fetched when it is needed. An empty page is not the end. */
  paged<T, Cursor>(fetchPage: FetchPage<T, Cursor>, first?: Cursor): Flow<T>
}

const openers = (sources: Source<unknown>[]): Open<never>[] =>
  sources.map(source => openerOfUnused(source, false) as Open<never>)

export const flow: FlowSources = /* @__PURE__ */ Object.assign(
  <T>(source: Source<T>, options: FlowOptions = {}) =>
    new Flow(openerOfUnused(source, false), toSettings(options)),
  {
    range: (start?: number, end?: number, step?: number) => new Flow(range(start, end, step)),
    entries: <V>(object: Record<string, V>) => new Flow(entries(object)),
    concat: (...sources: unknown[]) => new Flow(concatenated<never>(sources, false)),
    merge: (...sources: Source<unknown>[]) => new Flow(merge(openers(sources))),
    zip: (...sources: Source<unknown>[]) => new Flow(zip(openers(sources)) as Open<never>),
    paged: <T, Cursor>(fetchPage: FetchPage<T, Cursor>, first?: Cursor) => new Flow(paged(fetchPage, first)),
  },
)
