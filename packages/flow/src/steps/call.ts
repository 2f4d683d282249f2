import { callback, checkOptions, invalid, isPromise } from '@batch/core/internal'
import {
  andThen,
  type END,
  isSignal,
  isSkip,
  type Open,
  type Pull,
  SKIP,
  type Step,
  Task,
  WAIT,
} from '../engine/pull.js'
import type { Scope } from '../engine/scope.js'

export interface StepOptions {
  /** What failures are recorded under. Default: the operator's name. */
  name?: string | undefined
}

/** Checks an operator's arguments, and gives the name of its step. */
export function nameOf(operator: string, call: unknown, options: StepOptions = {}): string {
  callback(`The callback of ${operator}`, call)
  checkOptions(options)
  const { name = operator } = options
  return typeof name === 'string' ? name : invalid('name', 'a string', name)
}

export type Call<T> = (item: T, index: number) => unknown

/** What a step makes of its callback's result: an item, nothing, or its end. */
export type Decide<T, R, U> = (result: R, item: T) => U | typeof SKIP | typeof END

/** A step's failures count against the error budget if it has a name. The callback then gives `SKIP` for them. */
export function withBudget<T>(call: Call<T>, name: string | undefined, { budget }: Scope): Call<T> {
  if (!budget || name === undefined) return call
  const skip = (item: T, error: unknown): unknown =>
    andThen(budget.spend([{ item, error, step: name }]), () => SKIP)
  return (item, index) => {
    try {
      const result = call(item, index)
      return isPromise(result) ? result.then(undefined, error => skip(item, error)) : result
    } catch (error) {
      return skip(item, error)
    }
  }
}

/** One run of a step with a callback. While a promise is under way for `item`, `poll` comes before the next pull. */
class Caller<T> extends Task<unknown> {
  readonly pull: Pull<T>
  readonly call: Call<T>
  index = 0
  item!: T

  constructor(open: Open<T>, scope: Scope, call: Call<T>, name: string | undefined) {
    super(scope)
    this.pull = open(scope)
    this.call = withBudget(call, name, scope)
  }

  wait(item: T, result: PromiseLike<unknown>): typeof WAIT {
    this.item = item
    return this.start(result)
  }
}

/** The step behind the operators with a callback: calls it for one item at a time, and waits if it must. */
export function calling<T, R, U>(call: Call<T>, decide: Decide<T, R, U>, name?: string): Step<T, U> {
  return open => scope => {
    const caller = new Caller(open, scope, call, name)
    return () => {
      for (;;) {
        const item = caller.active ? caller.item : caller.pull()
        if (isSignal(item)) return item
        const result = caller.active ? caller.poll() : caller.call(item, caller.index++)
        if (isPromise(result)) return caller.wait(item, result)
        if (caller.active) return WAIT
        const output = isSkip(result) ? SKIP : decide(result as R, item)
        if (!isSkip(output)) return output as U
      }
    }
  }
}

// `map` and `filter` are `calling` again, each in a function of its own: only then does V8 inline one step into
// the next, which makes a chain half again as fast.

/** In a seq, a promise is a value like any other. */
export function mapping<T, U>(call: Call<T>, name: string): Step<T, U> {
  return open => scope => {
    const caller = new Caller(open, scope, call, name)
    return () => {
      for (;;) {
        const item = caller.active ? caller.item : caller.pull()
        if (isSignal(item)) return item
        const result = caller.active ? caller.poll() : caller.call(item, caller.index++)
        if (isPromise(result) && scope.run.eventLoop) return caller.wait(item, result)
        if (!isSkip(result)) return result as U
      }
    }
  }
}

export function filtering<T>(test: Call<T>, name: string): Step<T, T> {
  return open => scope => {
    const caller = new Caller(open, scope, test, name)
    return () => {
      for (;;) {
        const item = caller.active ? caller.item : caller.pull()
        if (isSignal(item)) return item
        const passed = caller.active ? caller.poll() : caller.call(item, caller.index++)
        if (passed === true) return item
        if (passed === false) continue
        if (isPromise(passed)) return caller.wait(item, passed)
        if (caller.active) return WAIT
        if (passed && !isSkip(passed)) return item
      }
    }
  }
}
