import type { BatcherOptions, Handler, Stats } from '@batch/core'
import { abortSignal, callback, callbacks, checkOptions, count, invalid } from '@batch/core/internal'
import { type Branches, type Outcomes, runBranches } from './branches.js'
import { Chain } from './chain.js'
import { Ends } from './ends.js'
import { Budget, type StepFailure } from './engine/budget.js'
import { iterate, resultOf } from './engine/drive.js'
import { OPENERS, type Open, type Step } from './engine/pull.js'
import { type Settings, under } from './engine/settings.js'
import { nameOf, type StepOptions } from './operators.js'
import { merge, zip } from './sources/combine.js'
import { concatenated, entries, type FetchPage, paged, range } from './sources/generate.js'
import { opener, type Source } from './sources/source.js'
import { through } from './steps/through.js'
import { write } from './write.js'

/** These hold for every step, and for the branches too. */
export interface FlowOptions {
  /** An abort closes the sources, and the end rejects with its reason. */
  signal?: AbortSignal
  /** Takes each item that a step fails on, is awaited, and work goes on. Without it, an error ends the flow. */
  onFailure?: (failures: StepFailure[]) => unknown
  /** Most items that `onFailure` takes. One more ends the flow with a `BudgetError`. Default: no limit. */
  maxFailures?: number
}

/** A lazy, asynchronous chain. Nothing is read until an end asks for it. */
export class Flow<out T> extends Ends<T, 'flow'> implements AsyncIterable<T> {
  readonly #open: Open<T>
  readonly #settings: Settings

  constructor(open: Open<T>, settings: Settings = {}) {
    super()
    this.#open = open
    this.#settings = settings
    OPENERS.set(this, under(settings, open))
  }

  /** Goes on with the steps of a chain, or with the source that a function makes of this flow. */
  through<U>(steps: Chain<T, U> | ((source: Flow<T>) => Source<U>)): Flow<U> {
    if (typeof steps !== 'function') return this.append(Chain.stepOf(steps))
    return this.append(through((open, settings) => steps(new Flow(open, settings))))
  }

  /** Delivers the items in batches, as `Batcher` does, but with no default for `every`. */
  write(handler: Handler<T>, options: BatcherOptions<T> & StepOptions = {}): Promise<Stats> {
    return write(this.#open, this.#settings, handler, options, nameOf('write', handler, options))
  }

  /** Sends each item to the branch that `choose` names. Resolves with what each branch returned. */
  route<B extends Branches<T>>(
    choose: (item: T, index: number) => NoInfer<keyof B | PromiseLike<keyof B>>,
    branches: B,
  ): Promise<Outcomes<B>> {
    return this.#branch(branches, callback('choose', choose))
  }

  /** Sends each item, not a clone of it, to every branch. Resolves with what each branch returned. */
  fork<B extends Branches<T>>(branches: B): Promise<Outcomes<B>> {
    return this.#branch(branches, undefined)
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return iterate(under(this.#settings, this.#open))
  }

  protected append<U>(step: Step<T, U>): Flow<U> {
    return new Flow(step(this.#open), this.#settings)
  }

  protected finish<R>(step: Step<T, R>): Promise<R> {
    return resultOf(under(this.#settings, step(this.#open))) as Promise<R>
  }

  #branch<B extends Branches<T>>(
    branches: B,
    choose: ((item: T, index: number) => unknown) | undefined,
  ): Promise<Outcomes<B>> {
    const toFlow = (open: Open<T>, settings: Settings): Flow<T> => new Flow(open, settings)
    return runBranches(this.#open, this.#settings, branches, choose, toFlow) as Promise<Outcomes<B>>
  }
}

function toSettings(options: FlowOptions): Settings {
  checkOptions(options)
  const { signal, onFailure, maxFailures } = options
  const most = count('maxFailures', maxFailures ?? Infinity, 0)
  callbacks({ onFailure })
  if (maxFailures && !onFailure) invalid('onFailure', 'a function when maxFailures is set', onFailure)
  if (signal !== undefined) abortSignal('signal', signal)
  return { signal, budget: onFailure && (() => new Budget(onFailure, most)) }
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
  sources.map(source => opener(source, false) as Open<never>)

export const flow: FlowSources = /* @__PURE__ */ Object.assign(
  <T>(source: Source<T>, options: FlowOptions = {}) => new Flow(opener(source, false), toSettings(options)),
  {
    range: (start?: number, end?: number, step?: number) => new Flow(range(start, end, step)),
    entries: <V>(object: Record<string, V>) => new Flow(entries(object)),
    concat: (...sources: unknown[]) => new Flow(concatenated<never>(sources, false)),
    merge: (...sources: Source<unknown>[]) => new Flow(merge(openers(sources))),
    zip: (...sources: Source<unknown>[]) => new Flow(zip(openers(sources)) as Open<never>),
    paged: <T, Cursor>(fetchPage: FetchPage<T, Cursor>, first?: Cursor) => new Flow(paged(fetchPage, first)),
  },
)
