import { invalid } from '@batch/core/internal'
import { andThen, END, isSignal, type Pull, type Step, Task, WAIT } from '../engine/pull.js'
import type { Scope } from '../engine/scope.js'
import { opener, type Source } from '../sources/source.js'
import { type Call, calling } from './call.js'

interface Inner<T, U> {
  readonly item: T
  readonly pull: Pull<U>
  /** An array needs none. */
  readonly scope: Scope | undefined
}

/** Gives the items of the source that `expand` makes of each item. `what` names that source in an error. */
export function flatten<T, U>(expand: Call<T>, what: string, name?: string): Step<T, U> {
  return open => outer => {
    function enter(source: unknown, item: T): Inner<T, U> {
      if (typeof source === 'string') invalid(what, 'an iterable other than a string', source)
      const openInner = opener(source as Source<U>, !outer.run.eventLoop, what)
      const scope = Array.isArray(source) ? undefined : outer.child()
      return { item, scope, pull: openInner(scope ?? outer) }
    }

    // Entered within the callback, so that a source which arrives after the end is closed all the same.
    const call: Call<T> = (item, index) => andThen(expand(item, index), source => enter(source, item))
    const next = calling<T, Inner<T, U>, Inner<T, U>>(call, inner => inner, name)(open)(outer)
    const reporting = new Task<unknown>(outer)
    let inner: Inner<T, U> | undefined

    return () => {
      for (;;) {
        if (reporting.active && reporting.poll() === WAIT) return WAIT
        if (!inner) {
          const entered = next()
          if (isSignal(entered)) return entered
          inner = entered
        }
        try {
          const item = inner.pull()
          if (typeof item !== 'symbol' || item !== END) return item
        } catch (error) {
          if (!outer.budget || name === undefined) throw error
          const reported = outer.budget.spend([{ item: inner.item, error, step: name }])
          if (reported) reporting.start(reported)
        }
        inner.scope?.close()
        inner = undefined
      }
    }
  }
}
