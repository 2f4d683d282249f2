import { Transform } from 'node:stream'
import { array, invalid, whenRead } from '@batch/core/internal'
import type { ReadsAs } from './reads-as.js'

/**
 * A Transform that takes arrays and gives their items.
 * @example
 * for await (const row of Readable.from(pages).pipe(unbatch<Row>())) console.log(row)
 */
export function unbatch<T = unknown>(): ReadsAs<T> {
  return new Transform({
    objectMode: true,
    writableHighWaterMark: 1,
    transform(items: T[], _encoding, done) {
      try {
        const at = array('Each chunk for unbatch', items).indexOf(null)
        if (at >= 0)
          invalid(`Item ${at} of a batch`, 'anything but null, which would end a Node stream', null)
      } catch (error) {
        return whenRead(this, () => done(error as Error))
      }
      for (const item of items) this.push(item)
      done()
    },
  })
}
