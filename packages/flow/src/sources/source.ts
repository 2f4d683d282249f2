import { invalid } from '@batch/core/internal'
import { OPENERS, type Open } from '../engine/pull.js'
import { fromArray, fromAsyncIterator, fromIterator } from './iterator.js'
import { fromNodeStream, fromWebStream, type NodeStream } from './streams.js'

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
