import { END, type Open, WAIT } from '../engine/pull.js'
import { opener, type Source } from './source.js'
import type { NodeStream } from './streams.js'

type Any = Partial<Iterator<unknown> & ReadableStream & NodeStream<unknown> & { readableDidRead: boolean }>

/** The generators and streams that a run has finished with. */
const used = new WeakSet<object>()

function refuse(): never {
  throw new Error('The source has been used already: a generator or a stream can be read only once')
}

function isSpentStream(stream: Any): boolean {
  if (stream.errored) return false
  return stream.readableEnded ? !!stream.readableDidRead : !!stream.destroyed && used.has(stream)
}

/** Like `opener`, for a chain's own source. One that an earlier run has left empty is an error, not an empty input. */
export function freshOpener<T>(source: Source<T>, sync: boolean): Open<T> {
  const open = opener(source, sync)
  const any = source as Any
  const isStream = !!(any.read && any.on) || !!any.getReader
  if (!isStream && typeof any.next !== 'function') return open
  // An iterator that cannot be closed may be shared on purpose, by chains that each take a part until none is left.
  const identity = isStream || any.return ? any : {}

  return scope => {
    if (isSpentStream(any)) return refuse
    const pull = open(scope)
    let isSuspect = used.has(identity)
    scope.defer(() => void used.add(identity))
    if (!isSuspect) return pull
    return () => {
      const item = pull()
      if (item === END && isSuspect) refuse()
      if (item !== WAIT) isSuspect = false
      return item
    }
  }
}
