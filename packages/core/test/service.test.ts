// What goes wrong where a batcher meets other people's code.
import { Accumulator, BatchError, Batcher, rateLimiter } from '@batch/core'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { batcherWith, boom, drive, range, tick, useFakeClock } from './sink.js'

useFakeClock()

describe('a handler that reorders its array', () => {
  test('fails the item that is at the position now', async () => {
    const act = (items, { attempt, fail }) => items.sort() && attempt === 1 && fail(0, boom)
    const { batcher, log } = batcherWith({ retry: 1 }, act)
    await drive(batcher, ['c', 'b', 'a'])
    expect(log.items[1]).toEqual(['a'])
  })

  test('promise 1: fails as many of equal items as it marks', async () => {
    const marks = fc.array(fc.tuple(fc.nat(3), fc.boolean()), { minLength: 1 })
    const property = fc.asyncProperty(marks, async pairs => {
      const [meant, failed] = [[], []]
      const act = (items, { fail }) => {
        for (const [at, item] of [...items.sort().entries()].reverse()) {
          if (pairs[at][1]) meant.push(item) && fail(at, boom)
        }
      }
      const { batcher } = batcherWith({ onFailure: all => failed.push(...all.map(({ item }) => item)) }, act)
      await drive(
        batcher,
        pairs.map(([item]) => item),
      )
      expect(failed.sort()).toEqual(meant.sort())
    })
    await fc.assert(property, { seed: 1 })
  })

  test.each([items => items.splice(0), items => items.fill('x')])(
    'keeps the first positions once it has changed more',
    async change => {
      const onFailure = vi.fn()
      const act = (items, { fail }) => change(items) && [0, 2].map(at => fail(at, boom))
      await drive(batcherWith({ onFailure }, act).batcher, ['c', 'b', 'a'])
      expect(onFailure.mock.calls[0][0].map(({ item }) => item)).toEqual(['c', 'a'])
    },
  )
})

test('with default options, tryAdd takes 200 of 1,000 items in one tick', () => {
  const { batcher } = batcherWith({})
  expect(range(1, 1000).filter(n => batcher.tryAdd(n))).toHaveLength(200)
})

test('promise 2: a Blob or a File counts at its size', async () => {
  const bytes = new Uint8Array(900)
  const { batcher, log } = batcherWith({ bytes: '1KB' })
  await drive(batcher, [new Blob([bytes]), new File([bytes], 'a'), bytes.buffer, new Blob([bytes])])
  expect(log.contexts.map(context => context.bytes)).toEqual([900, 900, 900, 900])
})

describe('a misnamed option', () => {
  function warningsFor(...options) {
    const warn = globalThis.process?.emitWarning
      ? vi.spyOn(process, 'emitWarning')
      : vi.spyOn(console, 'warn')
    warn.mockImplementation(() => {})
    for (const each of options) new Batcher(() => {}, each)
    return warn.mock.calls.flat()
  }

  test.each([
    [{ retries: 3 }, 'retries; use retry'],
    [{ batchSize: 5 }, 'batchSize; use size'],
    [{ retry: { attempts: 3 } }, 'retry.attempts; use retry.retries'],
    [{ concurency: 2 }, 'concurency; use concurrency'],
    [{ max_pending: 2 }, 'max_pending; use maxPending'],
    [{ onFailures() {} }, 'onFailures; use onFailure'],
  ])('%j gets one warning, however often it is given', (options, advice) => {
    expect(warningsFor(options, options)).toEqual([`batch ignores the option ${advice}`])
  })

  test('is not seen in one that has no value', () => {
    expect(warningsFor({ maxConcurrency: undefined, parallel: undefined })).toEqual([])
  })

  test('is not seen in an unrelated key, or beside the right one', () => {
    expect(warningsFor({ name: 'x', date: 1, url: '', time: 1, t: 1, maxBatchSize: 5, size: 5 })).toEqual([])
  })
})

describe('when fake timers are replaced', () => {
  const nextTest = () => {
    vi.useRealTimers()
    vi.useFakeTimers({ now: 0 })
  }

  test('a limiter forgets the old clock, and those who waited on it', async () => {
    const rate = rateLimiter('1/h')
    await tick(5000)
    const first = batcherWith({ size: 1, rate }, () => {})
    first.batcher.tryAdd(1)
    nextTest()
    const { batcher, log } = batcherWith({ size: 1, rate })
    await drive(batcher, [1])
    expect(log.times).toEqual([0])
  })

  test('a deadline whose timer was dropped is set anew', async () => {
    const onBatch = vi.fn()
    const accumulator = new Accumulator(onBatch, { every: 100 })
    await tick(5000)
    accumulator.add(1)
    nextTest()
    accumulator.add(2)
    await tick(100)
    expect(onBatch.mock.calls[0][0]).toEqual([1, 2])
  })

  test('a retryAfter ends', async () => {
    const act = ([n]) => n === 1 && Promise.reject({ retryAfter: 60_000 })
    const { batcher, log } = batcherWith({ size: 1, onFailure() {} }, act)
    batcher.tryAdd(1)
    await tick()
    nextTest()
    await drive(batcher, range(2, 3))
    expect(log.times).toEqual([0, 0, 0])
  })
})

test('a subclass of an error is told apart as usual', () => {
  class Mine extends BatchError {}
  const errors = [new Mine(boom, [], []), new BatchError(boom, [], []), boom, null]
  expect(errors.map(error => [error instanceof BatchError, error instanceof Mine])).toEqual([
    [true, true],
    [true, false],
    [false, false],
    [false, false],
  ])
})
