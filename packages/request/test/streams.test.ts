import { once } from 'node:events'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { BatchError, requestStream, requestWriter } from '@batch/request'
import { describe, expect, test } from 'vitest'

const range = count => [...Array(count).keys()]
const through = (items, stream) => Readable.from(items).pipe(stream).toArray()

describe('requestWriter', () => {
  test('keeps to its cap on live requests, needs no results, and finishes last', async () => {
    const seen = []
    let [live, most] = [0, 0]
    const handler = async ids => {
      most = Math.max(most, ++live)
      await sleep(2)
      seen.push(...ids)
      live--
    }
    const writer = requestWriter(handler, { size: 5, concurrency: 3 })
    await pipeline(Readable.from(range(103)), writer)
    expect(seen.sort((a, b) => a - b)).toEqual(range(103))
    expect([most, writer.stats.delivered]).toEqual([3, 103])
  })

  test('dedupes waiting items', async () => {
    const calls = []
    await pipeline(
      Readable.from([
        [1, 2],
        [1, 3],
      ]),
      requestWriter(ids => calls.push(ids), { dedupe: true, flatten: true }),
    )
    expect(calls).toEqual([[1, 2, 3]])
  })

  test('a failure is a BatchError that holds items', async () => {
    const writer = requestWriter(() => Promise.reject(new Error('down')), { size: 2, concurrency: 1 })
    for (const id of [1, 2, 3]) writer.write(id)
    const [error] = await once(writer, 'error')
    expect(error).toBeInstanceOf(BatchError)
    expect(error).toMatchObject({ failed: [1, 2], unsent: [3] })
  })

  test('onFailure takes an oversize item', async () => {
    const failures = []
    const writer = requestWriter(() => {}, { bytes: 2, onFailure: each => failures.push(...each) })
    await pipeline(Readable.from(['a', 'long', 'b']), writer)
    expect(failures).toMatchObject([{ item: 'long', error: { name: 'OversizeError', item: 'long' } }])
    expect(writer.stats).toMatchObject({ delivered: 2, failed: 1 })
  })
})

describe('requestStream', () => {
  test('gives results in input order, whichever batch ends first', async () => {
    const handler = async (ids, { index }) =>
      sleep(
        index % 3 ? 0 : 10,
        ids.map(id => id * 2),
      )
    expect(await through(range(50), requestStream(handler, { size: 4 }))).toEqual(range(50).map(id => id * 2))
  })

  test('a null or missing result is undefined, and does not end it', async () => {
    const handler = () =>
      new Map([
        [1, null],
        [3, 'c'],
      ])
    const results = []
    const stream = Readable.from([1, 2, 3]).pipe(requestStream(handler))
    await once(
      stream.on('data', result => results.push(result)),
      'end',
    )
    expect(results).toEqual([undefined, undefined, 'c'])
  })

  test('duplicates each get the result, and are each reported unsent', async () => {
    const calls = []
    const handler = ids => calls.push(ids) && ids
    expect(await through([1, 2, 1], requestStream(handler, { dedupe: true }))).toEqual([1, 2, 1])
    expect(calls).toEqual([[1, 2]])

    const stream = requestStream(handler, { dedupe: true })
    for (const id of [1, 1, 2]) stream.write(id)
    expect(stream.destroy().unsent).toEqual([1, 1, 2])
  })

  test('promise 5: a reader that stops stops the source', async () => {
    let read = 0
    function* endless() {
      for (;;) yield read++
    }
    const stream = Readable.from(endless()).pipe(requestStream(ids => ids, { size: 10, concurrency: 2 }))
    await sleep(30)
    const stalled = read
    await sleep(30)
    expect(read).toBe(stalled)
    expect(await stream.take(1000).toArray()).toEqual(range(1000))
  })

  test('promise 5: a rare key at the head of the line does not deadlock it', async () => {
    const stream = requestStream(ids => ids, { size: 10, concurrency: 1, key: id => id === 0 })
    expect(await through(range(1000), stream)).toEqual(range(1000))
    expect(stream.stats.delivered).toBe(1000)
  })

  test('an item that onFailure took has no result', async () => {
    const handler = (ids, { fail }) => fail(1, 'bad') ?? ids
    expect(await through([1, 2, 3], requestStream(handler, { onFailure() {} }))).toEqual([1, 3])
  })

  test('earlier results come out before a failure', async () => {
    const handler = ids => (ids.includes(3) ? Promise.reject(new Error('down')) : ids)
    const stream = Readable.from([1, 2, 3]).pipe(requestStream(handler, { size: 2 }))
    await sleep(10)
    const results = []
    await expect(stream.forEach(result => void results.push(result))).rejects.toThrow('down')
    expect([results, stream.failed]).toEqual([[1, 2], [3]])
  })
})
