import type { Limits } from '@batch/core'
import {
  callback,
  callbacks,
  checkOptions,
  count,
  flag,
  invalid,
  isPromise,
  toRules,
} from '@batch/core/internal'
import type { Chain } from './chain.js'
import { SKIP, type Step } from './engine/pull.js'
import type { Flow } from './flow.js'
import type { Seq } from './seq.js'
import type { Source } from './sources/source.js'
import { accumulate } from './steps/accumulate.js'
import { batch } from './steps/batch.js'
import { type Call, calling, type Decide, filtering, mapping } from './steps/call.js'
import { concurrently } from './steps/concurrent.js'
import { flatten } from './steps/flatten.js'
import { collect } from './steps/fold.js'
import { distinct, dropWhile, slice, takeWhile } from './steps/select.js'

/** A flow, a seq, or a chain together with the type that it takes in. */
export type Kind = 'flow' | 'seq' | [input: unknown]
export type Next<K, U> = K extends 'seq' ? Seq<U> : K extends [infer In] ? Chain<In, U> : Flow<U>
/** What a callback may return. */
export type Maybe<K, R> = K extends 'seq' ? R : R | PromiseLike<R>

export interface StepOptions {
  /** What failures are recorded under. Default: the operator's name. */
  name?: string
}

export interface ConcurrentOptions extends StepOptions {
  /** Callbacks at once. Default 1. */
  concurrency?: number
  /** False gives each item as soon as it is ready. Default true. */
  ordered?: boolean
}

export interface AccumulateOptions<T, State, U, K> extends StepOptions {
  /** Makes the state, anew for each run. */
  start: () => State
  /** Returns the next state. */
  add: (state: State, item: T, emit: (output: U) => void, index: number) => Maybe<K, State>
  /** Called after the last item, but not after an error. What is not emitted here is dropped. */
  end?: (state: State, emit: (output: U) => void) => unknown
}

/** Checks an operator's arguments, and gives the name of its step. */
export function nameOf(operator: string, call: unknown, options: StepOptions = {}): string {
  callback(`The callback of ${operator}`, call)
  checkOptions(options)
  const { name = operator } = options
  return typeof name === 'string' ? name : invalid('name', 'a string', name)
}

/** The step of an operator that takes `concurrency`. `alone` makes it for a concurrency of 1. */
export function pooled<T, R, U>(
  operator: string,
  call: Call<T>,
  options: ConcurrentOptions | undefined,
  decide: Decide<T, R, U>,
  alone: (call: Call<T>, name: string) => Step<T, U> = (call, name) => calling(call, decide, name),
): Step<T, U> {
  const name = nameOf(operator, call, options)
  const concurrency = count('concurrency', options?.concurrency ?? 1)
  const ordered = flag('ordered', options?.ordered, operator !== 'forEach')
  return concurrency > 1 ? concurrently(call, decide, name, concurrency, ordered) : alone(call, name)
}

const naturally = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0)

/** Each operator returns a new chain, and leaves the one that it is called on as it was. */
export abstract class Operators<out T, K extends Kind> {
  protected abstract append<U>(step: Step<T, U>): Next<K, U>

  map<U>(
    transform: (item: T, index: number) => U,
    options?: ConcurrentOptions,
  ): Next<K, K extends 'seq' ? U : Awaited<U>> {
    return this.append(pooled<T, never, never>('map', transform, options, result => result, mapping))
  }

  filter<U extends T>(test: (item: T, index: number) => item is U, options?: ConcurrentOptions): Next<K, U>
  filter(test: (item: T, index: number) => unknown, options?: ConcurrentOptions): Next<K, T>
  filter(test: Call<T>, options?: ConcurrentOptions): Next<K, T> {
    return this.append(
      pooled<T, unknown, T>('filter', test, options, (passed, item) => (passed ? item : SKIP), filtering),
    )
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
    return this.append(distinct(key, nameOf('distinct', key ?? naturally, options)))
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
    return this.append(batch(toRules(limits), nameOf('batch', naturally, limits)))
  }

  /** Gives the items of each array. */
  unbatch<U>(this: Operators<Iterable<U>, K>): Next<K, U> {
    return this.append(flatten(items => items, 'Each item given to unbatch', 'unbatch'))
  }

  /** Holds all the items, and gives them in order: by default that of `<`. Stable; `compare` is synchronous. */
  sort(compare: (a: T, b: T) => number = naturally): Next<K, T> {
    callback('compare', compare)
    const checked = (a: T, b: T): number => {
      const order = compare(a, b)
      return isPromise(order) ? invalid('What compare returns', 'a number', order) : order
    }
    const sorted = collect<T, T[]>(items => items.sort(checked))
    return this.append(open => flatten<T[], T>(items => items, 'sort')(sorted(open)))
  }
}
