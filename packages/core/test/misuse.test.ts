import { Accumulator, Batcher, batches, OversizeError } from '@batch/core'
import { describe, expect, test } from 'vitest'
import { batcherWith, boom, drive, raise, sleep, tick, useFakeClock, watch } from './sink.js'

useFakeClock()

const noop = () => {}
const WHOLE = 'a whole number, 1 or more'
const DURATION = "0 or more ms, or text such as '2s', up to 24 days"
const BYTES = "1 or more bytes, or text such as '1MB'"

describe('a bad option throws at construction, with its name, what it takes and what it got', () => {
  test.each<[unknown, string]>([
    [null, 'options must be an object, got null'],
    [100, 'options must be an object, got 100'],
    [{ size: 0 }, `size must be ${WHOLE}, got 0`],
    [{ size: 1.5 }, `size must be ${WHOLE}, got 1.5`],
    [{ size: NaN }, `size must be ${WHOLE}, got NaN`],
    [{ size: '10' }, `size must be ${WHOLE}, got '10'`],
    [{ maxKeys: -1 }, `maxKeys must be ${WHOLE}, got -1`],
    [{ bytes: 0 }, `bytes must be ${BYTES}, got 0`],
    [{ bytes: '1 parsec' }, `bytes must be ${BYTES}, got '1 parsec'`],
    [{ bytes: {} }, `bytes must be ${BYTES}, got object`],
    [{ overhead: -1 }, "overhead must be 0 or more bytes, or text such as '1MB', got -1"],
    [{ bytes: 10, overhead: 10 }, 'overhead must be less than bytes, got 10'],
    [{ oversize: 'drop' }, "oversize must be 'error' or 'alone', got 'drop'"],
    [{ every: null }, `every must be ${DURATION}, got null`],
    [{ every: -1 }, `every must be ${DURATION}, got -1`],
    [{ every: '500' }, `every must be ${DURATION}, got '500'`],
    [{ every: 2 ** 31 }, `every must be ${DURATION}, got 2147483648`],
    [{ idle: NaN }, `idle must be ${DURATION}, got NaN`],
    [{ sizeOf: 5 }, 'sizeOf must be a function, got 5'],
    [{ key: 'id' }, "key must be a function, got 'id'"],
    [{ splitBefore: true }, 'splitBefore must be a function, got true'],
    [{ flushWhen: [noop, 1] }, 'flushWhen must be a function, got 1'],
  ])('limit %j', (limits, message) => {
    const error = new TypeError(message)
    expect(() => new Accumulator(noop, limits as never)).toThrow(error)
    expect(() => new Batcher(noop, limits as never)).toThrow(error)
    expect(() => batches([], limits as never)).toThrow(error)
  })

  test.each<[unknown, string]>([
    [{ concurrency: 0 }, `concurrency must be ${WHOLE}, got 0`],
    [{ maxPending: 0 }, `maxPending must be ${WHOLE}, got 0`],
    [{ orderByKey: 'no' }, "orderByKey must be a boolean, got 'no'"],
    [{ retry: null }, 'retry.retries must be a whole number, 0 or more, got null'],
    [{ retry: true }, 'retry.retries must be a whole number, 0 or more, got true'],
    [{ retry: { retries: -1 } }, 'retry.retries must be a whole number, 0 or more, got -1'],
    [{ retry: { delay: 'soon' } }, `retry.delay must be ${DURATION}, got 'soon'`],
    [{ retry: { maxDelay: -1 } }, `retry.maxDelay must be ${DURATION}, got -1`],
    [{ retry: { when: 1 } }, 'retry.when must be a function, got 1'],
    [{ timeout: 0 }, `timeout must be ${DURATION.replace('0', '1')}, got 0`],
    [{ timeout: '5' }, `timeout must be ${DURATION.replace('0', '1')}, got '5'`],
    [{ bisect: 1 }, 'bisect must be a boolean or a function, got 1'],
    [{ onFailure: 'skip' }, "onFailure must be a function, got 'skip'"],
    [{ maxFailures: -1 }, 'maxFailures must be a whole number, 0 or more, got -1'],
    [{ onAttempt: {} }, 'onAttempt must be a function, got object'],
    [{ signal: new AbortController() }, 'signal must be an AbortSignal, got object'],
  ])('delivery option %j', (options, message) => {
    expect(() => new Batcher(noop, options as never)).toThrow(new TypeError(message))
  })

  test('a missing handler or source', () => {
    expect(() => new Batcher({} as never)).toThrow('handler must be a function, got object')
    expect(() => new Accumulator(undefined as never)).toThrow('onBatch must be a function, got undefined')
    expect(() => batches(null as never)).toThrow('source must be an iterable, got null')
    expect(() => batches(noop as never)).toThrow('source must be an iterable, got function')
  })
})

describe('an item that cannot be placed is not accepted, and the batcher works on', () => {
  const picky = (item: unknown) => item === 'bad' && raise()

  test.each<[string, object, unknown]>([
    ['it is oversize', { bytes: 2 }, expect.any(OversizeError)],
    ['key throws', { key: picky }, boom],
    ['sizeOf throws', { bytes: 9, sizeOf: (item: string) => Number(picky(item)) }, boom],
    ['splitBefore throws', { splitBefore: picky }, boom],
    ['flushWhen throws', { flushWhen: (items: string[]) => items.some(picky) }, boom],
    [
      'flushWhen throws after a split',
      { splitBefore: (item: string) => item === 'bad', flushWhen: (items: string[]) => items.some(picky) },
      boom,
    ],
  ])('%s', async (_, options, error) => {
    const { batcher, log } = batcherWith(options)
    await batcher.add('a')
    await expect(batcher.add('bad')).rejects.toEqual(error)
    expect(() => batcher.tryAdd('bad')).toThrow(error)
    await drive(batcher, ['b'])
    expect(log.items).toEqual([['a', 'b']])
    expect(batcher.stats).toMatchObject({ received: 2, delivered: 2, pending: 0 })
  })

  test('when it has waited for room, too', async () => {
    const { batcher, log } = batcherWith({ size: 1, bytes: 2 }, () => sleep(10))
    const adds = ['a', 'b', 'bad', 'c'].map(item => watch(batcher.add(item)))
    await drive(batcher, [])
    expect(adds[2]).toMatchObject({ at: 10, error: expect.any(OversizeError) })
    expect(log.items.flat()).toEqual(['a', 'b', 'c'])
  })

  test.each([NaN, -1, undefined, '5'])('sizeOf gives %o', async size => {
    const { batcher } = batcherWith({ bytes: 10, sizeOf: () => size as number })
    await expect(batcher.add(1)).rejects.toThrow('sizeOf(item) must be 0 or more bytes')
  })

  test('it has no JSON to measure', async () => {
    const loop: unknown[] = []
    loop.push(loop)
    await expect(batcherWith({ bytes: 10 }).batcher.add(loop)).rejects.toThrow(/circular|cyclic/)
  })
})

test('a closed batcher refuses items, even before close has resolved', async () => {
  const { batcher } = batcherWith({})
  const closed = batcher.close()
  expect(() => batcher.tryAdd(1)).toThrow('The batcher is closed')
  await expect(batcher.add(1)).rejects.toThrow('The batcher is closed')
  await closed
})

test.each([-1, 2, 0.5, '0', 'length'])('fail at position %o fails the whole batch', async position => {
  const { batcher } = batcherWith({}, (_, { fail }) => fail(position as number, boom))
  expect((await drive(batcher, ['a', 'b'])).error).toMatchObject({
    failed: ['a', 'b'],
    message: expect.stringContaining('fail(position) must be 0 to 1, got'),
  })
})

test('fail throws once the handler has ended', async () => {
  const { batcher, log } = batcherWith({ size: 1 })
  await batcher.add(1)
  await tick()
  expect(() => log.contexts[0]?.fail(0, boom)).toThrow('fail was called after the handler ended')
})
