import { soon } from '@batch/core/internal'
import { END, type Pull, WAIT } from '../engine/pull.js'
import type { Scope } from '../engine/scope.js'
import { Task } from '../engine/task.js'

export function fromArray<T>(items: readonly T[], scope: Scope): Pull<T> {
  let at = 0
  return () => (at >= items.length ? END : scope.mustPause() ? WAIT : (items[at++] as T))
}

export function fromIterator<T>(iterator: Iterator<T>, scope: Scope): Pull<T> {
  // A generator cannot be closed from within itself, and one that has ended or thrown need not be.
  let idle = true
  const close = (): unknown => idle && iterator.return?.()
  scope.defer(close)
  return () => {
    if (scope.mustPause()) return WAIT
    idle = false
    const { done, value } = iterator.next()
    if (done) return END
    idle = true
    if (!scope.closed) return value
    scope.defer(close)
    return WAIT
  }
}

export function fromAsyncIterator<T>(iterator: AsyncIterator<T>, scope: Scope): Pull<T> {
  const task = new Task<IteratorResult<T>>(scope)
  let finished = false
  scope.defer(() => {
    if (finished) return
    const returned = Promise.resolve(iterator.return?.())
    // Inside `next()`, perhaps for good, a generator holds `return()` back. So wait only if it is quick.
    return task.isWaiting ? Promise.race([returned, new Promise<void>(soon)]) : returned
  })
  return () => {
    if (scope.closed) return WAIT
    if (!task.active) return scope.mustPause() ? WAIT : task.start(iterator.next())
    if (task.isWaiting) return WAIT
    finished = true
    const { done, value } = task.poll() as IteratorResult<T>
    if (done) return END
    finished = false
    return value
  }
}
