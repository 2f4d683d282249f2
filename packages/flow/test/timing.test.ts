import { flow } from '@batch/flow'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { drain, never, sleep, stuck, timed, watched } from './sources.js'

beforeEach(() => void vi.useFakeTimers({ now: 0 }))
afterEach(() => void vi.useRealTimers())

async function played(promise) {
  promise.catch(() => {})
  await vi.runAllTimersAsync()
  return promise
}
const stamped = source => played(source.map(item => [item, Date.now()]).toArray())
const wait = async ms => {
  await sleep(ms)
  return ms
}

test("a slow source's item is never held back", async () => {
  const source = flow(timed([10, 1], [100, 2]))
    .flatMap(n => [n])
    .map(async n => n, { concurrency: 4 })
  expect(await stamped(source)).toEqual([
    [1, 10],
    [2, 110],
  ])
})

describe('concurrency', () => {
  test('keeps order, and starts a call as soon as one ends', async () => {
    const starts = []
    const source = flow([100, 10, 10, 10]).map(ms => starts.push(Date.now()) && wait(ms), { concurrency: 2 })
    expect(await played(source.toArray())).toEqual([100, 10, 10, 10])
    expect(starts).toEqual([0, 0, 10, 20])
  })

  test('gives items as they are ready when order is not wanted', async () => {
    const source = flow([30, 10, 25]).filter(async ms => (await wait(ms)) < 30, {
      concurrency: 3,
      ordered: false,
    })
    expect(await stamped(source)).toEqual([
      [10, 10],
      [25, 25],
    ])
  })

  test('looks only so far past a slow item', async () => {
    const source = watched()
    const first = flow(source.items())
      .map(n => wait(n ? 1 : 1000), { concurrency: 3 })
      .first()
    expect([await played(first), source.read, source.closed]).toEqual([1000, 6, true])
  })

  test('forEach is not held up by one slow item, and ends with the last', async () => {
    const ends = []
    const all = flow([100, ...Array(8).fill(10)]).forEach(
      async ms => ends.push((await wait(ms)) && Date.now()),
      { concurrency: 2 },
    )
    expect(await played(all.then(Date.now))).toBe(100)
    expect(ends).toEqual([10, 20, 30, 40, 50, 60, 70, 80, 100])
  })

  test('after an error nothing starts, earlier items come out, and running calls end', async () => {
    const [error, started] = [new Error('10'), []]
    const call = async ms => {
      started.push(ms)
      if ((await wait(ms)) === 10) throw error
      return ms
    }
    const result = drain(flow([20, 10, 50, 1]).map(call, { concurrency: 3 }))
    expect(await played(result.then(out => [out, Date.now()]))).toEqual([{ items: [20], error }, 50])
    expect(started).toEqual([20, 10, 50])
  })

  test('an early end does not wait for calls that looked ahead', async () => {
    expect(
      await played(
        flow([1, 2])
          .map(n => (n > 1 ? never() : wait(5)), { concurrency: 2 })
          .first(),
      ),
    ).toBe(5)
  })
})

describe('batch', () => {
  test('every counts from the first item of each batch', async () => {
    const source = flow(timed([0, 'a'], [10, 'b'], [80, 'c'], [500, 'd'])).batch({ size: 2, every: 100 })
    expect(await stamped(source)).toEqual([
      [['a', 'b'], 10],
      [['c'], 190],
      [['d'], 590],
    ])
  })

  test('a batch that is due fills on while the consumer is busy', async () => {
    const trickle = timed(...[1, 2, 3, 4, 5].map(n => [20, n]))
    const source = flow(trickle)
      .batch({ every: 5 })
      .tap(() => sleep(70))
    expect(await played(source.toArray())).toEqual([[1], [2, 3, 4], [5]])
  })

  test('a stalled consumer stops the source, under a timer too', async () => {
    const source = watched()
    const iterator = flow(source.later()).batch({ size: 10, every: 5 })[Symbol.asyncIterator]()
    await played(iterator.next())
    expect(source.read).toBeLessThanOrEqual(20)
    await iterator.return()
    expect(source.closed).toBe(true)
  })

  test('leaving while the source is stuck closes it, and leaves no timer', async () => {
    const source = stuck(1, 2, 3)
    const iterator = flow(source).batch({ size: 2, every: '1h' })[Symbol.asyncIterator]()
    const { value } = await iterator.next()
    await vi.advanceTimersByTimeAsync(1)
    expect([value, vi.getTimerCount()]).toEqual([[1, 2], 1])
    await Promise.all([iterator.return(), vi.advanceTimersByTimeAsync(1)])
    expect([source.closed, vi.getTimerCount()]).toEqual([true, 0])
  })

  test('every holds under a source that never pauses', async () => {
    vi.useRealTimers()
    const items = await flow.range().batch({ size: Infinity, every: 2 }).first()
    expect(items.at(-1)).toBe(items.length - 1)
  })
})

test('promise 7: write keeps to its rate', async () => {
  const starts = []
  await played(flow([1, 2, 3]).write(() => starts.push(Date.now()), { size: 1, rate: '1/s' }))
  expect(starts).toEqual([0, 1000, 2000])
})
