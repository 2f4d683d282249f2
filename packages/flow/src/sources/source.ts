import { invalid, soon } from '@batch/core/internal'
import { END, OPENERS, type Open, type Pull, Task, WAIT } from '../engine/pull.js'
import type { Scope } from '../engine/scope.js'

/** Any iterable, synchronous or not, a Node or web stream, or another flow. */
export type Source<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T>

type Any<T> = Partial<Iterable<T> & AsyncIterable<T> & ReadableStream<T> & NodeStream<T>>

/** Checks a source, and says how to open it. `name` is for the error. */
export function opener<T>(source: Source<T>, sync: boolean, name = 'source'): Open<T> {
  if (Array.isArray(source)) return scope => fromArray(source, scope)
  const any = (source ?? {}) as Any<T>
  const { [Symbol.iterator]: iterate, [Symbol.asyncIterator]: iterateAsync } = any
  if (!iterate && sync) invalid(name, 'a synchronous iterable', source)
  const joined = OPENERS.get(any)
  if (joined) return joined as Open<T>
  if (!sync) {
    if (any.read && any.on && any.destroy) return scope => fromNodeStream(any as NodeStream<T>, scope)
    if (any.getReader) return scope => fromWebStream(any as ReadableStream<T>, scope)
    if (iterateAsync) return scope => fromAsyncIterator(iterateAsync.call(source), scope)
  }
  if (!iterate) invalid(name, 'an iterable or a stream', source)
  return scope => fromIterator(iterate.call(source), scope)
}

type OneShot = Partial<
  Iterator<unknown> & ReadableStream & NodeStream<unknown> & { readableDidRead: boolean }
>

/** The generators and streams that a run has finished with. */
const used = new WeakSet<object>()

function refuse(): never {
  throw new Error('The source has been used already: a generator or a stream can be read only once')
}

function isUsedStream(stream: OneShot): boolean {
  if (stream.errored) return false
  return stream.readableEnded ? !!stream.readableDidRead : !!stream.destroyed && used.has(stream)
}

/** Like `opener`, for a chain's own source. One that an earlier run has left empty is an error, not an empty input. */
export function openerOfUnused<T>(source: Source<T>, sync: boolean): Open<T> {
  const open = opener(source, sync)
  const any = source as OneShot
  const isStream = !!(any.read && any.on) || !!any.getReader
  if (!isStream && typeof any.next !== 'function') return open
  // An iterator that cannot be closed may be shared on purpose, by chains that each take a part until none is left.
  const identity = isStream || any.return ? any : {}

  return scope => {
    if (isUsedStream(any)) return refuse
    const pull = open(scope)
    let mayBeUsedUp = used.has(identity)
    scope.defer(() => void used.add(identity))
    if (!mayBeUsedUp) return pull
    return () => {
      const item = pull()
      if (item === END && mayBeUsedUp) refuse()
      if (item !== WAIT) mayBeUsedUp = false
      return item
    }
  }
}

function fromArray<T>(items: readonly T[], scope: Scope): Pull<T> {
  let at = 0
  return () => (at >= items.length ? END : scope.mustPause() ? WAIT : (items[at++] as T))
}

function fromIterator<T>(iterator: Iterator<T>, scope: Scope): Pull<T> {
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

function fromAsyncIterator<T>(iterator: AsyncIterator<T>, scope: Scope): Pull<T> {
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

/** As much of a Node Readable as is needed, so that nothing has to be imported from Node. */
interface NodeStream<T> {
  read(): T | null
  on(event: string, listener: (error: unknown) => void): unknown
  off(event: string, listener: () => void): unknown
  destroy(): unknown
  readonly readableEnded: boolean
  readonly destroyed: boolean
  readonly errored?: unknown
}

/** Node's own iterator makes a promise for each item, and drops what is buffered when the stream fails. */
function fromNodeStream<T>(stream: NodeStream<T>, scope: Scope): Pull<T> {
  const events = ['readable', 'end', 'close']
  let failure = stream.errored
  // This listener stays, since destroying a stream may give one more error.
  stream.on('error', error => {
    failure ??= error
    scope.wake()
  })
  for (const event of events) stream.on(event, scope.wake)
  scope.defer(() => {
    for (const event of events) stream.off(event, scope.wake)
    if (!stream.readableEnded) stream.destroy()
  })
  return () => {
    if (scope.mustPause()) return WAIT
    const item = stream.read()
    if (item !== null) return item
    if (failure || stream.errored) throw failure ?? stream.errored
    if (stream.readableEnded) return END
    if (stream.destroyed) throw new Error('A source stream was closed before its end')
    return WAIT
  }
}

/** A reader can be cancelled while it waits, which a stream's own iterator cannot. */
function fromWebStream<T>(stream: ReadableStream<T>, scope: Scope): Pull<T> {
  const reader = stream.getReader()
  const iterator = { next: () => reader.read(), return: () => reader.cancel() }
  const pull = fromAsyncIterator(iterator as unknown as AsyncIterator<T>, scope)
  scope.defer(() => reader.releaseLock())
  return pull
}
