// The methods of the three kinds of chain: `Flow`, `Seq` and `Chain`. They inherit the operators, and each operator
// returns one of them, so none can be declared without the others. The work itself is done in steps/.
import type { BatcherOptions, Handler, Limits, Stats } from '@batch/core'
import { callback, callbacks, checkLimits, count, invalid, isPromise } from '@batch/core/internal'
import { runBranches } from './branches.js'
import { OPENERS, type Open, SKIP, type Step } from './engine/pull.js'
import { iterate, iterateSync, resultOf } from './engine/reader.js'
import { type Settings, withSettings } from './engine/settings.js'
import type { Source } from './sources/source.js'
import { accumulate } from './steps/accumulate.js'
import { batch } from './steps/batch.js'
import {
  type Call,
  calling,
  type Decide,
  filtering,
  mapping,
  nameOf,
  type StepOptions,
} from './steps/call.js'
import { type ConcurrentOptions, concurrentStep } from './steps/concurrent.js'
import { flatten } from './steps/flatten.js'
import { collect, fold, search } from './steps/fold.js'
import { distinct, dropWhile, slice, takeWhile } from './steps/select.js'
import { through } from './steps/through.js'
import { write } from './write.js'

/** A flow, a seq, or a chain together with the type that it takes in. */
type Kind = 'flow' | 'seq' | [input: unknown]
type Next<K, U> = K extends 'seq' ? Seq<U> : K extends [infer In] ? Chain<In, U> : Flow<U>
/** What a callback may return. */
type Maybe<K, R> = K extends 'seq' ? R : R | PromiseLike<R>

interface AccumulateOptions<T, State, U, K> extends StepOptions {
  /** Makes the state, anew for each run. */
  start: () => State
  /** Returns the next state. */
  add: (state: State, item: T, emit: (output: U) => void, index: number) => Maybe<K, State>
  /** Called after the last item, but not after an error. What is not emitted here is dropped. */
  end?: ((state: State, emit: (output: U) => void) => unknown) | undefined
}

const compareAscending = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0)

/** Each operator returns a new chain, and leaves the one that it is called on as it was. */
abstract class Operators<out T, K extends Kind> {
  protected abstract append<U>(step: Step<T, U>): Next<K, U>

  map<U>(
    transform: (item: T, index: number) => U,
    options?: ConcurrentOptions,
  ): Next<K, K extends 'seq' ? U : Awaited<U>> {
    return this.append(concurrentStep<T, never, never>('map', transform, options, result => result, mapping))
  }

  filter<U extends T>(test: (item: T, index: number) => item is U, options?: ConcurrentOptions): Next<K, U>
  filter(test: (item: T, index: number) => unknown, options?: ConcurrentOptions): Next<K, T>
  filter(test: Call<T>, options?: ConcurrentOptions): Next<K, T> {
    const decide: Decide<T, unknown, T> = (passed, item) => (passed ? item : SKIP)
    return this.append(concurrentStep('filter', test, options, decide, filtering<T>))
  }

  /** Replaces each item by the items of a source. A string is refused. */
  flatMap<U>(
    expand: (item: T, index: number) => K extends 'seq' ? Iterable<U> : Source<U> | PromiseLike<Source<U>>,
    options?: StepOptions,
  ): Next<K, U> {
    return this.append(flatten(expand, 'What flatMap is given back', nameOf('flatMap', expand, options)))
  }

  /** Calls a function with each item, and passes the item on. */
  tap(visit: (item: T, index: number) => unknown, options?: StepOptions): Next<K, T> {
    return this.append(calling<T, unknown, T>(visit, (_, item) => item, nameOf('tap', visit, options)))
  }

  take(limit: number): Next<K, T> {
    return this.append(slice(0, count('limit', limit, 0)))
  }

  drop(limit: number): Next<K, T> {
    return this.append(slice(count('limit', limit, 0), Infinity))
  }

  /** The items from position `start` up to, but not including, `end`. */
  slice(start: number, end: number = Infinity): Next<K, T> {
    return this.append(slice(count('start', start, 0), count('end', end, 0)))
  }

  takeWhile<U extends T>(test: (item: T, index: number) => item is U, options?: StepOptions): Next<K, U>
  takeWhile(test: (item: T, index: number) => unknown, options?: StepOptions): Next<K, T>
  takeWhile(test: Call<T>, options?: StepOptions): Next<K, T> {
    return this.append(takeWhile(test, nameOf('takeWhile', test, options)))
  }

  dropWhile(test: (item: T, index: number) => unknown, options?: StepOptions): Next<K, T> {
    return this.append(dropWhile(test, nameOf('dropWhile', test, options)))
  }

  /** Keeps the first item of each key, compared as in a `Set`. Every key stays in memory. */
  distinct(key?: (item: T, index: number) => unknown, options?: StepOptions): Next<K, T> {
    return this.append(distinct(key, nameOf('distinct', key ?? compareAscending, options)))
  }

  /** Puts `separator` between each two items. */
  interpose<U>(separator: U): Next<K, T | U> {
    return this.append(flatten((item, index) => (index ? [separator, item] : [item]), 'interpose'))
  }

  /** Drops `null` and `undefined`. */
  compact(): Next<K, NonNullable<T>> {
    return this.filter((item): item is NonNullable<T> => item !== null && item !== undefined)
  }

  /** Carries a state from item to item, and passes on only what is emitted. */
  accumulate<State, U = State>(options: AccumulateOptions<T, State, U, K>): Next<K, U> {
    const name = nameOf('accumulate', options?.add, options)
    callback('start', options.start)
    callbacks({ end: options.end })
    return this.append(accumulate(options, name))
  }

  /** Gathers items into arrays, by core's limits. Its callbacks are synchronous. */
  batch(limits: Limits<T> & StepOptions = {}): Next<K, T[]> {
    return this.append(batch(checkLimits(limits), nameOf('batch', compareAscending, limits)))
  }

  /** Gives the items of each array. */
  unbatch<U>(this: Operators<Iterable<U>, K>): Next<K, U> {
    return this.append(flatten(items => items, 'Each item given to unbatch', 'unbatch'))
  }

  /** Holds all the items, and gives them in order: by default that of `<`. Stable; `compare` is synchronous. */
  sort(compare: (a: T, b: T) => number = compareAscending): Next<K, T> {
    callback('compare', compare)
    const checked = (a: T, b: T): number => {
      const order = compare(a, b)
      return isPromise(order) ? invalid('What compare returns', 'a number', order) : order
    }
    const sorted = collect<T, T[]>(items => items.sort(checked))
    return this.append(open => flatten<T[], T>(items => items, 'sort')(sorted(open)))
  }
}

/** What an end returns. */
type Result<K, R> = K extends 'seq' ? R : Promise<R>

type Columns<Row> = { -readonly [At in keyof Row]: Row[At][] }

const NOTHING = Symbol()

/** Each end runs the chain, and closes its sources when it has its answer. */
abstract class Ends<out T, K extends 'flow' | 'seq'> extends Operators<T, K> {
  /** Runs the chain with one more step, whose first item is the result. */
  protected abstract finish<R>(step: Step<T, R>): Result<K, R>

  toArray(): Result<K, T[]> {
    return this.finish(collect(items => items))
  }

  toSet(): Result<K, Set<T>> {
    const set = new Set<T>()
    const add = (item: T): unknown => set.add(item)
    return this.finish(fold(add, () => set))
  }

  /** Of `[key, value]` pairs. A later key replaces an earlier one. */
  toMap<Key, Value>(this: Ends<readonly [Key, Value], K>): Result<K, Map<Key, Value>>
  toMap<Value>(this: Ends<readonly Value[], K>): Result<K, Map<Value, Value>>
  toMap(this: Ends<readonly [unknown, unknown], K>): Result<K, Map<unknown, unknown>> {
    return this.finish(collect(pairs => new Map(pairs)))
  }

  /** Of `[key, value]` pairs. A later key replaces an earlier one. */
  toObject<Value>(this: Ends<readonly [PropertyKey, Value], K>): Result<K, Record<string, Value>>
  toObject<Value>(this: Ends<readonly Value[], K>): Result<K, Record<string, Value>>
  toObject(this: Ends<readonly unknown[], K>): Result<K, Record<string, unknown>> {
    return this.finish(collect(pairs => Object.fromEntries(pairs)))
  }

  /** Turns rows of `width` values into `width` arrays. */
  unzip<Row extends readonly unknown[]>(
    this: Ends<Row, K>,
    width: Row['length'] = 2,
  ): Result<K, Columns<Row>> {
    return this.finish(
      collect(rows => {
        const odd = rows.findIndex(row => row?.length !== width)
        if (odd >= 0) invalid(`Item ${odd} given to unzip`, `an array of ${width}`, rows[odd])
        return Array.from({ length: width }, (_, at) => rows.map(row => row[at])) as Columns<Row>
      }),
    )
  }

  /** Without `initial`, the first item is the first total, and no items are an error. */
  reduce(reducer: (total: T, item: T, index: number) => Maybe<K, T>): Result<K, T>
  reduce<Total>(
    reducer: (total: Total, item: T, index: number) => Maybe<K, Total>,
    initial: Total,
  ): Result<K, Total>
  reduce(
    reducer: (total: never, item: T, index: number) => unknown,
    ...initial: unknown[]
  ): Result<K, unknown> {
    let total = initial.length ? initial[0] : NOTHING
    const totals = calling<T, unknown, unknown>(
      (item, index) => (total === NOTHING ? item : reducer(total as never, item, index)),
      result => result,
      nameOf('reduce', reducer),
    )
    const add = (next: unknown): void => {
      total = next
    }
    const result = (): unknown =>
      total === NOTHING ? invalid('initial', 'given when there are no items', undefined) : total
    return this.finish(open => fold(add, result)(totals(open)))
  }

  count(): Result<K, number>
  /** How many items pass the test. */
  count(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, number>
  count(test?: Call<T>, options?: StepOptions): Result<K, number> {
    let count = 0
    const add = (): number => count++
    const counting = fold<T, number>(add, () => count)
    if (test === undefined) return this.finish(counting)
    const passing = filtering<T>(test, nameOf('count', test, options))
    return this.finish(open => counting(passing(open)))
  }

  first(): Result<K, T | undefined> {
    return this.at(0)
  }

  /** A negative position counts from the end, and keeps that many items in memory. */
  at(position: number): Result<K, T | undefined> {
    if (!Number.isInteger(position)) invalid('position', 'a whole number', position)
    if (position >= 0) return this.finish<T | undefined>(slice(position, position + 1))
    const last: T[] = []
    let count = 0
    const add = (item: T): void => {
      last[count++ % position] = item
    }
    return this.finish(fold(add, () => last[count % position]))
  }

  find<U extends T>(
    test: (item: T, index: number) => item is U,
    options?: StepOptions,
  ): Result<K, U | undefined>
  find(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, T | undefined>
  find(test: Call<T>, options?: StepOptions): Result<K, T | undefined> {
    return this.finish<T | undefined>(filtering(test, nameOf('find', test, options)))
  }

  /** Compares as `Array.prototype.includes` does. */
  includes(wanted: T): Result<K, boolean> {
    return this.some(item => item === wanted || Object.is(item, wanted))
  }

  some(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, boolean> {
    return this.finish(search(test, true, nameOf('some', test, options)))
  }

  every(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, boolean> {
    return this.finish(search(test, false, nameOf('every', test, options)))
  }

  forEach(
    visit: (item: T, index: number) => unknown,
    options?: Omit<ConcurrentOptions, 'ordered'>,
  ): Result<K, void> {
    return this.finish(concurrentStep<T, unknown, void>('forEach', visit, options, () => SKIP))
  }
}

/** For each name, a function that reads that branch to an end, and returns the end's promise. */
type Branches<T> = Record<string, (branch: Flow<T>) => unknown>

type Outcomes<B extends Branches<never>> = { [Name in keyof B]: Awaited<ReturnType<B[Name]>> }

/** A lazy, asynchronous chain. Nothing is read until an end asks for it. */
export class Flow<out T> extends Ends<T, 'flow'> implements AsyncIterable<T> {
  readonly #open: Open<T>
  readonly #settings: Settings

  constructor(open: Open<T>, settings: Settings = {}) {
    super()
    this.#open = open
    this.#settings = settings
    OPENERS.set(this, withSettings(settings, open))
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
    return iterate(withSettings(this.#settings, this.#open))
  }

  protected append<U>(step: Step<T, U>): Flow<U> {
    return new Flow(step(this.#open), this.#settings)
  }

  protected finish<R>(step: Step<T, R>): Promise<R> {
    return resultOf(withSettings(this.#settings, step(this.#open))) as Promise<R>
  }

  #branch<B extends Branches<T>>(branches: B, choose: Call<T> | undefined): Promise<Outcomes<B>> {
    const toFlow = (open: Open<T>, settings: Settings): Flow<T> => new Flow(open, settings)
    return runBranches(this.#open, this.#settings, branches, choose, toFlow) as Promise<Outcomes<B>>
  }
}

/** A lazy, synchronous chain. It does no work past what is asked for. */
export class Seq<out T> extends Ends<T, 'seq'> implements Iterable<T> {
  readonly #open: Open<T>

  constructor(open: Open<T>) {
    super()
    this.#open = open
    OPENERS.set(this, open)
  }

  /** Goes on with the steps of a chain, whose callbacks must be synchronous. */
  through<U>(steps: Chain<T, U>): Seq<U> {
    return this.append(Chain.stepOf(steps))
  }

  [Symbol.iterator](): Generator<T, void, undefined> {
    return iterateSync(this.#open)
  }

  protected append<U>(step: Step<T, U>): Seq<U> {
    return new Seq(step(this.#open))
  }

  protected finish<R>(step: Step<T, R>): R {
    const [result] = iterateSync(step(this.#open))
    return result as R
  }
}

/** Steps with no source, to be used on any number of flows and seqs with `through`. */
export class Chain<In, Out> extends Operators<Out, [In]> {
  readonly #step: Step<In, Out>

  constructor(step: Step<In, Out>) {
    super()
    this.#step = step
  }

  static stepOf<T, U>(steps: Chain<T, U>): Step<T, U> {
    return steps instanceof Chain ? steps.#step : invalid('What through is given', 'a chain', steps)
  }

  /** Goes on with the steps of another chain. */
  through<U>(steps: Chain<Out, U>): Chain<In, U> {
    return this.append(Chain.stepOf(steps))
  }

  protected append<U>(step: Step<Out, U>): Chain<In, U> {
    return new Chain(open => step(this.#step(open)))
  }
}

/** Begins a chain that takes items of type `T`. */
export function chain<T>(): Chain<T, T> {
  return new Chain(open => open)
}
