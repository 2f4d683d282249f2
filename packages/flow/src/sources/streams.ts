import { END, type Pull, WAIT } from '../engine/pull.js'
import type { Scope } from '../engine/scope.js'
import { fromAsyncIterator } from './iterator.js'

/** As much of a Node Readable as is needed, so that nothing has to be imported from Node. */
export interface NodeStream<T> {
  read(): T | null
  on(event: string, listener: (error: unknown) => void): unknown
  off(event: string, listener: () => void): unknown
  destroy(): unknown
  readonly readableEnded: boolean
  readonly destroyed: boolean
  readonly errored?: unknown
}

/** Node's own iterator makes a promise for each item, and drops what is buffered when the stream fails. */
export function fromNodeStream<T>(stream: NodeStream<T>, scope: Scope): Pull<T> {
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
export function fromWebStream<T>(stream: ReadableStream<T>, scope: Scope): Pull<T> {
  const reader = stream.getReader()
  const iterator = { next: () => reader.read(), return: () => reader.cancel() }
  const pull = fromAsyncIterator(iterator as unknown as AsyncIterator<T>, scope)
  scope.defer(() => reader.releaseLock())
  return pull
}
