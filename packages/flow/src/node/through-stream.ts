import type { Duplex } from 'node:stream'
import { callback, ownBytes, toError } from '@batch/core/internal'
import type { Flow } from '../chain.js'

/** Writes all of a flow to a stream. After an error it destroys the stream, since an end would pass for success. */
async function feed<T>(source: Flow<T>, stream: Duplex): Promise<void> {
  let written: Promise<unknown> | undefined
  try {
    for await (const item of source) {
      let hasRoom = true
      written = new Promise(resolve => {
        // The source may fill its buffer again while the stream still holds it.
        hasRoom = stream.write(stream.writableObjectMode ? item : ownBytes(item), resolve)
      })
      // A write that throws has left `hasRoom` as it was, and must not go unheard.
      written.catch(error => stream.destroy(error))
      if (!hasRoom) await written
    }
    stream.end()
  } catch (error) {
    await written?.catch(() => {})
    stream.destroy(toError(error))
  }
}

/** For `through`: puts the items through a Node Transform, which `create` makes for each run. */
export function throughStream<T, U = Buffer>(create: () => Duplex): (source: Flow<T>) => AsyncIterable<U> {
  callback('create', create)
  return source => {
    const stream = create()
    feed(source, stream)
    return stream
  }
}
