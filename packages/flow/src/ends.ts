import { invalid } from '@batch/core/internal'
import { SKIP, type Step } from './engine/pull.js'
import {
  type ConcurrentOptions,
  type Maybe,
  nameOf,
  Operators,
  pooled,
  type StepOptions,
} from './operators.js'
import { type Call, calling } from './steps/call.js'
import { collect, fold } from './steps/fold.js'
import { slice } from './steps/select.js'

/** What an end returns. */
export type Result<K, R> = K extends 'seq' ? R : Promise<R>

type Columns<Row> = { -readonly [At in keyof Row]: Row[At][] }

const NOTHING = Symbol()

/** Gives `found` of the first item whose test comes out as `wanted`, else `otherwise`. */
function search<T, R>(
  name: string,
  test: Call<T>,
  wanted: boolean,
  found: (item: T) => R,
  otherwise: R,
): Step<T, R> {
  const matches = calling<T, unknown, T>(test, (passed, item) => (!!passed === wanted ? item : SKIP), name)
  const first = fold<T, R>(() => {
    let result = otherwise
    const add = (item: T): boolean => {
      result = found(item)
      return true
    }
    return { add, result: () => result }
  })
  return open => first(matches(open))
}

/** Each end runs the chain, and closes its sources when it has its answer. */
export abstract class Ends<out T, K extends 'flow' | 'seq'> extends Operators<T, K> {
  /** Runs the chain with one more step, whose first item is the result. */
  protected abstract finish<R>(step: Step<T, R>): Result<K, R>

  toArray(): Result<K, T[]> {
    return this.finish(collect(items => items))
  }

  toSet(): Result<K, Set<T>> {
    return this.finish(
      fold(() => {
        const set = new Set<T>()
        return { add: item => set.add(item), result: () => set }
      }),
    )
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
    return this.finish(open => fold(() => ({ add, result }))(totals(open)))
  }

  count(): Result<K, number> {
    let count = 0
    return this.finish(fold(() => ({ add: () => count++, result: () => count })))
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
    return this.finish(fold(() => ({ add, result: () => last[count % position] })))
  }

  find<U extends T>(
    test: (item: T, index: number) => item is U,
    options?: StepOptions,
  ): Result<K, U | undefined>
  find(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, T | undefined>
  find(test: Call<T>, options?: StepOptions): Result<K, T | undefined> {
    return this.finish(
      search<T, T | undefined>(nameOf('find', test, options), test, true, item => item, undefined),
    )
  }

  /** Compares as `Array.prototype.includes` does. */
  includes(wanted: T): Result<K, boolean> {
    return this.some(item => item === wanted || Object.is(item, wanted))
  }

  some(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, boolean> {
    return this.finish(search(nameOf('some', test, options), test, true, () => true, false))
  }

  every(test: (item: T, index: number) => unknown, options?: StepOptions): Result<K, boolean> {
    return this.finish(search(nameOf('every', test, options), test, false, () => false, true))
  }

  forEach(
    visit: (item: T, index: number) => unknown,
    options?: Omit<ConcurrentOptions, 'ordered'>,
  ): Result<K, void> {
    return this.finish(pooled<T, unknown, void>('forEach', visit, options, () => SKIP))
  }
}
