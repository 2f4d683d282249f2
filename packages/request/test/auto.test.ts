import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { batchRequests, requestStream, requestWriter } from '@batch/request'
import { describe, expect, test } from 'vitest'
import { AUTO_CASES, MANY, onFakeClock, tunableSink } from '../../../testing/tunable-sink.js'

describe.each(AUTO_CASES)('under %o', (options, caps) => {
  test('a burst of requests grows to the caps, and each caller gets its own result', async () => {
    const { handler, most } = tunableSink()
    const loader = batchRequests(handler, options)
    const results = await onFakeClock(() => Promise.all(MANY.map(id => loader.request(id))))
    expect([most, results.join()]).toEqual([caps, MANY.join()])
  })

  test('requestWriter grows to the caps', async () => {
    const { handler, most } = tunableSink()
    const writer = requestWriter(handler, options)
    await onFakeClock(() => pipeline(Readable.from(MANY), writer))
    expect([most, writer.stats.delivered]).toEqual([caps, MANY.length])
  })

  test('requestStream grows to the caps, and keeps its order though answers overtake each other', async () => {
    const { handler, most } = tunableSink()
    const uneven = async (ids, { index }) => {
      await new Promise(resolve => setTimeout(resolve, index % 2 ? 0 : 5))
      return handler(ids)
    }
    const results = await onFakeClock(() =>
      Readable.from(MANY).pipe(requestStream(uneven, options)).toArray(),
    )
    expect([most, results.join()]).toEqual([caps, MANY.join()])
  })
})

test('under auto a handler may await its own loader in the midst of a burst', async () => {
  const loader = batchRequests(ids => Promise.all(ids.map(id => (id < 0 ? -id : loader.request(-id - 1)))), {
    size: 'auto',
    concurrency: 'auto',
  })
  const ids = MANY.slice(0, 3000)
  expect(await Promise.all(ids.map(id => loader.request(id)))).toEqual(ids.map(id => id + 1))
})
