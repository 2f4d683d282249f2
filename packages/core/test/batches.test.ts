import { batches, OversizeError } from '@batch/core'
import { describe, expect, test, vi } from 'vitest'
import { boom, forever, raise, range, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

/** Reads to the end, taking `ms` over each batch. */
async function read<T>(source: AsyncIterable<T[]>, ms = 0) {
  const log = { items: [] as T[][], times: [] as number[] }
  const run = async () => {
    for await (const items of source) {
      log.items.push(items)
      log.times.push(Date.now())
      if (ms) await sleep(ms)
    }
  }
  const done = watch(run())
  await vi.runAllTimersAsync()
  return { ...log, ...done }
}

/** Counts from 1, each step by `step`, and notes how it is used. */
function counter(kind: 'sync' | 'async', step: (n: number) => unknown = n => ({ value: n, done: false })) {
  const iterator = { pulls: 0, next: () => step(++iterator.pulls), return: vi.fn((): unknown => ({})) }
  const source = { [kind === 'sync' ? Symbol.iterator : Symbol.asyncIterator]: () => iterator }
  return { iterator, source: source as unknown as AsyncIterable<number> }
}
const upTo = (last: number, then: () => unknown) => (n: number) => (n <= last ? { value: n } : then())

describe.each([
  ['sync', {}],
  ['sync', { every: 100 }],
  ['async', {}],
  ['async', { every: 100 }],
] as const)('batches of a %s source with %o', (kind, timer) => {
  test.each([
    [0, []],
    [2, [[1, 2]]],
    [5, [[1, 2], [3, 4], [5]]],
  ])('groups %d items, and does not close a source that has ended', async (last, items) => {
    const { source, iterator } = counter(
      kind,
      upTo(last, () => ({ done: true })),
    )
    expect(await read(batches(source, { size: 2, ...timer }))).toMatchObject({
      items,
      state: 'resolved',
      at: 0,
    })
    expect(iterator.return).not.toHaveBeenCalled()
  })

  test('gives what came before an error of the source, then that same error', async () => {
    const { source, iterator } = counter(kind, upTo(2, raise))
    const log = await read(batches(source, timer))
    expect(log.items).toEqual([[1, 2]])
    expect(log.error).toBe(boom)
    expect(iterator.return).not.toHaveBeenCalled()
  })

  test('gives what came before an oversize item, closes the source and throws', async () => {
    const { source, iterator } = counter(kind)
    const log = await read(batches(source, { bytes: 9, sizeOf: n => (n < 3 ? 1 : 10), ...timer }))
    expect(log.items).toEqual([[1, 2]])
    expect(log.error).toBeInstanceOf(OversizeError)
    expect(iterator.return).toHaveBeenCalledOnce()
  })

  test('reads ahead only from an async source under a timer, and then one batch', async () => {
    const { source, iterator } = counter(kind)
    const reader = batches(source, { size: 3, ...timer })
    await tick(1000)
    expect(iterator.pulls).toBe(0)
    await reader.next()
    await tick(1000)
    expect(iterator.pulls).toBe(kind === 'async' && 'every' in timer ? 6 : 3)
    await reader.return()
    expect(await reader.next()).toEqual({ done: true, value: undefined })
    expect(iterator.return).toHaveBeenCalledOnce()
  })
})

describe('batches', () => {
  test('takes 100 at a time by default', async () => {
    expect((await read(batches(new Set(range(1, 150))))).items).toEqual([range(1, 100), range(101, 150)])
  })

  test('gives the open batch of every key at the end', async () => {
    const log = await read(batches(range(1, 5), { size: 2, key: n => n % 2 }))
    expect(log.items).toEqual([[1, 3], [2, 4], [5]])
  })

  test('throws even undefined on', async () => {
    const { source } = counter('async', () => Promise.reject(undefined))
    expect((await read(batches(source))).state).toBe('rejected')
  })

  test.each([{ every: 100 }, { idle: 100 }])('yields under %o while the source is silent', async limits => {
    const { source } = counter('async', upTo(2, forever))
    expect(await read(batches(source, limits))).toMatchObject({ items: [[1, 2]], times: [100] })
  })

  test('gives a slow reader fuller batches, in order', async () => {
    const { source } = counter('async', n => sleep(10).then(() => ({ value: n, done: n > 12 })))
    const log = await read(batches(source, { size: 5, every: 15 }), 100)
    expect(log.items).toEqual([[1, 2], range(3, 7), range(8, 12)])
  })

  test('leaves at once on a break while the source is stuck in next, and holds no timer', async () => {
    const { source, iterator } = counter('async', upTo(3, forever))
    iterator.return.mockImplementation(forever)
    for await (const _ of batches(source, { size: 2, every: 100 })) {
      await tick(1)
      expect(vi.getTimerCount()).toBe(1)
      break
    }
    expect(iterator.return).toHaveBeenCalledOnce()
    expect(vi.getTimerCount()).toBe(0)
  })

  test('ends a waiting next on return, and drops an item that comes later', async () => {
    const { source, iterator } = counter('async', n => sleep(50).then(() => ({ value: n })))
    const reader = batches(source, { every: 100 })
    const next = reader.next()
    await reader.return()
    expect((await next).done).toBe(true)
    await tick(50)
    expect([iterator.pulls, vi.getTimerCount()]).toEqual([1, 0])
  })

  test.runIf(globalThis.process?.nextTick)('destroys a silent Node stream on a break', async () => {
    const { PassThrough } = await import('node:stream')
    const stream = new PassThrough({ objectMode: true })
    stream.write(1)
    for await (const _ of batches(stream, { size: 1, every: 100 })) break
    await tick()
    expect(stream.destroyed).toBe(true)
    expect(console.error).not.toHaveBeenCalled()
  })

  test('passes on an error in closing the source', async () => {
    const { source, iterator } = counter('async')
    iterator.return.mockRejectedValue(boom)
    const reader = batches(source)
    await reader.next()
    await expect(reader.return()).rejects.toBe(boom)
  })

  test('logs an error in closing a stuck source, for which nobody waits', async () => {
    const { source, iterator } = counter('async', upTo(1, forever))
    iterator.return.mockRejectedValue(boom)
    for await (const _ of batches(source, { size: 1, every: 100 })) break
    await tick()
    expect(console.error).toHaveBeenCalledExactlyOnceWith(boom)
  })
})

test('throw() ends a reader whose source is silent, and closes the source', async () => {
  const close = vi.fn(async () => ({ done: true }))
  const reader = batches({ [Symbol.asyncIterator]: () => ({ next: forever, return: close }) })
  const waiting = reader.next()
  await expect(reader.throw(boom)).rejects.toBe(boom)
  expect([(await waiting).done, close.mock.calls.length]).toEqual([true, 1])
})
