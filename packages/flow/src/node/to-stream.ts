import { Duplex, Readable, type ReadableOptions } from 'node:stream'
import { flag, invalid, ownBytes, toError } from '@batch/core/internal'
import { type Chain, Flow } from '../chain.js'
import { Inbox } from '../engine/inbox.js'
import { END, isSignal, type Open } from '../engine/pull.js'
import { nonReentrant, Reader } from '../engine/reader.js'
import { opener, openerOfUnused, type Source } from '../sources/source.js'

export interface ReadOptions {
  /** False gives bytes, from items that are text or bytes. Text that is ready together is joined. Default true. */
  objectMode?: boolean | undefined
}

/** Characters after which joined text is pushed. */
const CHUNK_LENGTH = 64 * 1024

/** The readable side of a stream. It has no buffer of its own, so an error cannot overtake the items before it. */
function reading(open: Open<unknown>, objectMode: boolean): Pick<ReadableOptions, 'read' | 'destroy'> {
  let stream: Readable
  let wanted = false
  let failure: Error | undefined
  let ending: Promise<void> | undefined
  const finish = (): Promise<void> => {
    ending ??= reader.finish()
    return ending
  }

  function give(chunk: unknown): void {
    wanted = false
    stream.push(chunk)
  }

  const advance = nonReentrant(() => {
    if (!wanted || ending) return
    if (failure) return void stream.destroy(failure)
    let item = reader.read()
    let text = ''
    while (!objectMode && typeof item === 'string') {
      text += item
      if (text.length >= CHUNK_LENGTH) return give(text)
      item = reader.read()
    }
    if (text) give(text)
    try {
      if (isSignal(item)) {
        if (item === END && !text)
          finish().then(
            () => give(null),
            error => stream.destroy(toError(error)),
          )
      } else if (objectMode)
        give(item === null ? invalid('An item of a Node stream', 'other than null', item) : item)
      else if (!(item instanceof Uint8Array)) invalid('An item of a byte stream', 'text or bytes', item)
      else if (item.length) give(ownBytes(item))
      else advance()
    } catch (error) {
      failure = error as Error
      advance()
    }
  })
  const reader = new Reader(open, advance)

  return {
    read() {
      stream = this
      wanted = true
      advance()
    },
    destroy(error, done) {
      finish().then(
        () => done(error),
        late => done(error ?? toError(late)),
      )
    },
  }
}

/** A Readable of a flow's items. Destroying it closes the flow's sources. */
export function toReadable<T>(source: Source<T>, options: ReadOptions = {}): Readable {
  const objectMode = flag('objectMode', options.objectMode, true)
  return new Readable({ objectMode, highWaterMark: 0, ...reading(openerOfUnused(source, false), objectMode) })
}

type Callback = (error?: Error | null) => void

/** Copies the bytes of a giver that is called back, since it may fill its buffer again while a step holds it. */
class CopyingDuplex extends Duplex {
  override write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    const own = typeof (callback ?? encoding) === 'function' ? ownBytes(chunk) : chunk
    return super.write(own, encoding as BufferEncoding, callback)
  }
}

/** A stream that puts what is written to it through some steps. If they end early, the rest is discarded. */
export function toTransform<T, U>(
  steps: Chain<T, U> | ((source: Flow<T>) => Source<U>),
  options: ReadOptions = {},
): Duplex {
  const objectMode = flag('objectMode', options.objectMode, true)
  let accepted: (() => void) | undefined
  const accept = (): void => {
    const done = accepted
    accepted = undefined
    done?.()
  }
  // Later, as it lets the next write in while the steps are still taking this one.
  const inbox = new Inbox<T>(() => accepted && queueMicrotask(accept))
  const output = new Flow(inbox.open).through(steps)
  return new CopyingDuplex({
    writableObjectMode: true,
    readableObjectMode: objectMode,
    readableHighWaterMark: 0,
    ...reading(opener(output, false), objectMode),
    write(item: T, _encoding, done) {
      inbox.push(item)
      if (inbox.size) accepted = done
      else done()
    },
    final(done) {
      inbox.end()
      done()
    },
  })
}
