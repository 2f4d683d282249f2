import { getEventListeners } from 'node:events'
import { Readable, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { BatchError, batchWriter, OversizeError } from '@batch/writer'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
afterEach(() => void vi.useRealTimers())

const range = (length: number) => Array.from({ length }, (_, n) => n)
const sleep = (ms: number) => new Promise(resolve => setTimeout(resolve, ms))
const settle = () => new Promise(setImmediate)
const boom = new Error('boom')
const raise = error => {
  throw error
}

/** Moves the clock a millisecond at a time, so that the stream's own callbacks see the right time. */
async function tick(ms: number) {
  await settle()
  for (let passed = 0; passed < ms; passed++) {
    vi.advanceTimersByTime(1)
    await settle()
  }
}

/** A writer with a log of its handler's calls and of its events. */
function watch(options = {}, handler: (items, context) => unknown = () => {}) {
  const seen = { batches: [], starts: [], events: [], error: undefined }
  const writer = batchWriter((items, context) => {
    seen.batches.push(items)
    seen.starts.push(performance.now())
    return handler(items, context)
  }, options)
  for (const name of ['finish', 'error', 'close'])
    writer.on(name, () => seen.events.push(`${name}@${performance.now()}`))
  writer.on('error', error => {
    seen.error = error
  })
  const write = (chunks: unknown[]) => {
    for (const chunk of chunks) writer.write(chunk)
    return writer
  }
  return { writer, seen, write }
}

describe('writing', () => {
  test('it is a Writable that delivers batches of 100 by default', async () => {
    const handler = vi.fn()
    const writer = batchWriter(handler)
    expect(writer).toBeInstanceOf(Writable)
    await pipeline(Readable.from(range(250)), writer)
    expect(handler.mock.calls.map(([items, { reason }]) => `${items.length} ${reason}`)).toEqual([
      '100 size',
      '100 size',
      '50 end',
    ])
    expect(writer.stats).toEqual({
      received: 250,
      delivered: 250,
      failed: 0,
      pending: 0,
      batches: 3,
      retries: 0,
    })
    expect([writer.unsent, writer.failed]).toEqual([[], []])
  })

  test('any value but null is an item', async () => {
    const items = [0, '', false, undefined, Number.NaN, Buffer.from('a'), [1]]
    const { seen, write } = watch()
    write(items).end()
    await settle()
    expect(seen.batches).toStrictEqual([items])
  })

  test('no items make no call and no timer', async () => {
    const { seen, writer } = watch({ every: 100 })
    expect(vi.getTimerCount()).toBe(0)
    writer.end()
    await settle()
    expect(seen).toMatchObject({ batches: [], events: ['finish@0', 'close@0'] })
  })

  test('plain, corked and called-back writes keep their order', async () => {
    const { seen, writer, write } = watch()
    const called = vi.fn()
    write([0]).cork()
    write([1]).write(2, called)
    writer.uncork()
    writer.write(3, 'utf8', called)
    write([4]).end(5)
    await settle()
    expect(seen.batches).toEqual([range(6)])
    expect(called).toHaveBeenCalledTimes(2)
  })

  test('flatten takes arrays of items, which the source may then use again', async () => {
    const { seen, writer, write } = watch({ size: 2, flatten: true })
    const last = [4]
    write([[1, null, [3]], [], last])
    await settle()
    last.push(5)
    writer.end()
    await settle()
    expect(seen.batches).toEqual([
      [1, null],
      [[3], 4],
    ])
    expect(writer.unsent).toEqual([])
  })

  test('promise 2: bytes is tested before an item joins', async () => {
    const { seen, write } = watch({ bytes: 100 })
    write([60, 60, 30].map(length => 'x'.repeat(length))).end()
    await settle()
    expect(seen.batches.map(items => items.map(item => item.length))).toEqual([[60], [60, 30]])
  })

  test('promise 3: every counts from the first item, and has no default', async () => {
    const [timed, untimed] = [watch({ size: 2, every: 100 }), watch()]
    untimed.write(['a'])
    expect(vi.getTimerCount()).toBe(0)
    for (const [item, time] of Object.entries({ a: 0, b: 10, c: 90 }))
      setTimeout(() => timed.write([item]), time)
    await tick(200)
    expect(timed.seen).toMatchObject({ batches: [['a', 'b'], ['c']], starts: [10, 190] })
  })

  test.each([
    [{ objectMode: false }, [Buffer.from('6162')]],
    [{ objectMode: false, decodeStrings: false }, ['6162']],
    [{ objectMode: false, defaultEncoding: 'hex' }, [Buffer.from('ab')]],
  ])("Node's options %j decide what the items are", async (options, items) => {
    const { seen, write } = watch(options)
    write(['6162']).end()
    await settle()
    expect(seen.batches).toEqual([items])
  })

  test.each([{ emitClose: false }, { autoDestroy: false }])(
    "Node's option %j leaves out close",
    async options => {
      const { seen, write } = watch(options)
      write([1]).end()
      await settle()
      expect(seen.events).toEqual(['finish@0'])
    },
  )
})

describe('concurrency', () => {
  test('a free slot is used at once', async () => {
    const { seen, write } = watch({ size: 1, concurrency: 2 }, ([ms]) => sleep(ms))
    write([100, 10, 10, 10]).end()
    await tick(100)
    expect(seen).toMatchObject({ starts: [0, 0, 10, 20], events: ['finish@100', 'close@100'] })
  })

  test.each([
    ['finishes', () => {}, undefined, ['finish@30', 'close@30']],
    ['fails', () => raise(boom), expect.any(BatchError), ['error@30', 'close@30']],
  ])('promise 4: it %s with its slowest write', async (_name, slowest, outcome, events) => {
    const { seen, writer } = watch({ size: 1, concurrency: 3 }, ([ms]) =>
      sleep(ms).then(() => ms === 30 && slowest()),
    )
    const done = pipeline(Readable.from([30, 10, 20]), writer).catch(error => error)
    await tick(30)
    expect(await done).toEqual(outcome)
    expect(seen.events).toEqual(events)
  })

  test.each([{}, { every: 5 }, { key: n => n, maxKeys: 2 }, { maxPending: 7 }, { flatten: true }])(
    'promise 5: a stalled sink pauses the source, under %o',
    async options => {
      const { seen, writer } = watch(
        { size: 5, concurrency: 2, highWaterMark: 4, ...options },
        (_, { index }) => index < 2 && sleep(100),
      )
      let given = 0
      function* source() {
        while (given < 500) yield options.flatten ? [given++] : given++
      }
      Readable.from(source(), { highWaterMark: 1 }).pipe(writer)
      await tick(99)
      expect(seen.batches).toHaveLength(2)
      expect(writer.writableLength).toBe(4)
      expect(given).toBeLessThanOrEqual(26)
      await tick(1)
      expect(seen.batches.flat()).toEqual(range(500))
      expect(seen.events).toEqual(['finish@100', 'close@100'])
    },
  )

  test('promise 6: a due batch fills on behind a slow write', async () => {
    const { seen, write } = watch({ size: 10, every: 5 }, () => sleep(50))
    for (const n of range(8)) {
      write([n])
      await tick(7)
    }
    expect(seen).toMatchObject({ batches: [[0], [1, 2, 3, 4, 5, 6, 7]], starts: [5, 55] })
  })

  test('promise 8: only failed items go again, ahead of later batches', async () => {
    const { seen, writer, write } = watch(
      { size: 3, retry: 1 },
      (items, { fail }) => items.length === 3 && fail(1, boom),
    )
    write([...'abcd']).end()
    await tick(100)
    expect(seen.batches).toEqual([[...'abc'], ['b'], ['d']])
    expect(writer.stats).toMatchObject({ delivered: 4, retries: 1 })
    expect(writer.writableFinished).toBe(true)
  })
})

describe('failure', () => {
  test('running writes settle, and then a BatchError accounts for every item', async () => {
    const { seen, writer, write } = watch({ size: 2, concurrency: 3 }, async (_, { index }) => {
      await sleep(10 * (index + 1))
      if (index !== 1) throw index ? new Error('later') : boom
    })
    write(range(20)).end()
    await tick(30)
    const accounts = { failed: [0, 1, 4, 5], unsent: range(20).slice(6) }
    expect(seen).toMatchObject({ starts: [0, 0, 0], events: ['error@30', 'close@30'] })
    expect(seen.error).toBeInstanceOf(BatchError)
    expect(seen.error).toMatchObject({ cause: boom, ...accounts })
    expect({ failed: writer.failed, unsent: writer.unsent }).toEqual(accounts)
  })

  test.each([boom, undefined, null])(
    'promise 10: a handler that throws %s on a timer fails the stream',
    async thrown => {
      const { seen, write } = watch({ every: 10 }, () => raise(thrown))
      write([1])
      await tick(10)
      expect(seen.error.failed).toEqual([1])
      expect(seen.error.cause).toBe(thrown)
    },
  )

  test('bisect finds the bad item, onFailure takes it, and finish waits for that', async () => {
    const onFailure = vi.fn(() => sleep(10))
    const { seen, writer, write } = watch(
      { bisect: true, onFailure },
      items => items.includes(5) && raise(boom),
    )
    write([1, 2, 3, 4, 5, 6, 7, 8]).end()
    await tick(10)
    expect(seen.batches).toHaveLength(7)
    expect(seen.batches.filter(items => !items.includes(5)).flat()).toEqual([1, 2, 3, 4, 6, 7, 8])
    expect(onFailure.mock.calls).toEqual([[[{ item: 5, error: boom }]]])
    expect(seen.events).toEqual(['finish@10', 'close@10'])
    expect(writer.failed).toEqual([])
  })

  describe.each([
    [false, ['a', 'too long', 'b']],
    [true, [['a', 'too long', 'b']]],
  ])('an oversize item (flatten: %s)', (flatten, chunks) => {
    test('fails the stream once the earlier items are delivered', async () => {
      const { seen, writer, write } = watch({ bytes: 4, flatten }, () => sleep(10))
      write(chunks).end()
      await tick(10)
      expect(seen).toMatchObject({
        batches: [['a']],
        events: ['error@10', 'close@10'],
        error: expect.any(OversizeError),
      })
      expect(writer.unsent).toEqual(['too long', 'b'])
    })

    test('goes to onFailure, and is measured once', async () => {
      const [onFailure, sizeOf] = [vi.fn(), vi.fn(item => item.length)]
      const { seen, writer, write } = watch({ bytes: 4, flatten, onFailure, sizeOf })
      write(chunks).end()
      await settle()
      expect(onFailure.mock.calls).toEqual([[[{ item: 'too long', error: expect.any(OversizeError) }]]])
      expect(sizeOf).toHaveBeenCalledTimes(3)
      expect(seen).toMatchObject({ batches: [['a', 'b']], events: ['finish@0', 'close@0'] })
      expect(writer.stats).toMatchObject({ received: 3, delivered: 2, failed: 1 })
    })

    test('counts towards maxFailures', async () => {
      const { seen, write } = watch({ bytes: 4, flatten, onFailure() {}, maxFailures: 0 })
      write(chunks.slice(0, 2))
      await settle()
      expect(seen.error).toMatchObject({ cause: expect.any(OversizeError), failed: ['too long'] })
    })
  })
})

describe('destroy', () => {
  test('when the source fails, its error comes out and the items are unsent', async () => {
    const { seen, writer } = watch({ every: 100 })
    async function* source() {
      yield* [1, 2]
      throw boom
    }
    await expect(pipeline(source, writer)).rejects.toBe(boom)
    expect([seen.batches, writer.unsent, vi.getTimerCount()]).toEqual([[], [1, 2], 0])
  })

  test('unsent is there at once, buffer included, and close waits for the running write', async () => {
    const { seen, writer, write } = watch({ size: 2 }, () => sleep(10).then(() => raise(new Error('late'))))
    write(range(10))
    expect(writer.writableLength).toBe(6)
    expect(writer.unsent).toEqual([])
    expect(writer.destroy(boom).unsent).toEqual(range(10).slice(2))
    await tick(10)
    expect(seen).toEqual({ batches: [[0, 1]], starts: [0], events: ['error@10', 'close@10'], error: boom })
    expect(writer.failed).toEqual([0, 1])
  })

  test('with no error it closes quietly, unless a running write fails', async () => {
    const [good, bad] = [
      watch({ size: 1 }, () => sleep(10)),
      watch({ size: 1 }, () => sleep(10).then(() => raise(boom))),
    ]
    for (const { write } of [good, bad]) write([1, 2]).destroy()
    await tick(10)
    expect(good.seen.events).toEqual(['close@10'])
    expect(bad.seen.error).toMatchObject({ name: 'BatchError', failed: [1], unsent: [2] })
  })

  test('items that wait for a retry become unsent', async () => {
    const { seen, writer, write } = watch({ size: 1, retry: 1 }, () => raise(boom))
    write([1, 2])
    await settle()
    writer.destroy()
    await settle()
    expect([seen.events, writer.unsent, vi.getTimerCount()]).toEqual([['close@0'], [1, 2], 0])
  })

  test.each([
    ['a chunk', true, [range(6)]],
    ['the buffered writes', false, range(6)],
  ])('the handler may destroy the stream in the middle of %s', async (_name, flatten, chunks) => {
    const { seen, writer, write } = watch({ size: 2, flatten }, () => writer.destroy())
    writer.cork()
    write(chunks).uncork()
    await settle()
    expect(seen).toMatchObject({ batches: [[0, 1]], events: ['close@0'] })
    expect(writer.unsent).toEqual([2, 3, 4, 5])
  })

  test('it calls back the writes that wait, and end', async () => {
    const { writer, write } = watch({ size: 1 }, () => sleep(10))
    const called = vi.fn()
    write([1, 2]).write(3, called)
    writer.write(4, called)
    writer.end(called).destroy(boom)
    await tick(10)
    expect(called.mock.calls).toEqual([[boom], [boom], [boom]])
  })

  test('close waits for an onFailure that has a refused item', async () => {
    const { seen, writer, write } = watch({ bytes: 1, onFailure: () => sleep(10).then(() => raise(boom)) })
    write(['too long']).destroy()
    await tick(10)
    expect(seen.events).toEqual(['error@10', 'close@10'])
    expect(writer.failed).toEqual(['too long'])
  })
})

describe('signal', () => {
  test('an abort signals the running write, and gives an AbortError without waiting', async () => {
    const controller = new AbortController()
    const signals = []
    const { seen, writer, write } = watch(
      { size: 1, signal: controller.signal },
      (_, { signal }) => new Promise(() => signals.push(signal)),
    )
    write([1, 2, 3])
    controller.abort(boom)
    await settle()
    expect(seen.error).toMatchObject({ name: 'AbortError', code: 'ABORT_ERR', cause: boom })
    expect(signals.map(signal => signal.reason)).toEqual([boom])
    expect([writer.failed, writer.unsent]).toEqual([[1], [2, 3]])
    expect(getEventListeners(controller.signal, 'abort')).toEqual([])
  })

  test('one that is aborted already lets nothing through', async () => {
    const { seen, writer } = watch({ size: 1, signal: AbortSignal.abort() })
    // Node 24's pipeline has an error of its own for a stream that is destroyed already.
    await expect(pipeline(Readable.from([1]), writer)).rejects.toMatchObject({
      code: expect.stringMatching(/^(ABORT_ERR|ERR_STREAM_UNABLE_TO_PIPE)$/),
    })
    expect(writer.errored).toMatchObject({ name: 'AbortError' })
    expect(seen.batches).toEqual([])
  })

  test('promise 9: a finished writer leaves no listener', async () => {
    const { signal } = new AbortController()
    await pipeline(Readable.from([1]), watch({ signal }).writer)
    await settle()
    expect(getEventListeners(signal, 'abort')).toEqual([])
  })
})

describe('misuse', () => {
  test.each([
    [null, 'options must be an object, got null'],
    [{ concurrency: 0 }, 'concurrency must be a whole number, 1 or more, got 0'],
    [{ flatten: 'yes' }, "flatten must be a boolean, got 'yes'"],
    [{ flatten: true, objectMode: false }, 'objectMode must be true with flatten, got false'],
    [{ signal: 1 }, 'signal must be an AbortSignal, got 1'],
    [{ highWaterMark: -1 }, /highWaterMark.*-1/],
  ])('%j throws at construction', (options, message) => {
    expect(() => batchWriter(() => {}, options)).toThrow(message)
  })

  test('the handler must be a function', () => {
    expect(() => batchWriter(100)).toThrow('handler must be a function, got 100')
  })

  test('null, and a write after the end, are refused as in any stream', async () => {
    const { seen, writer } = watch()
    expect(() => writer.write(null)).toThrow('May not write null')
    writer.end().write(1)
    await settle()
    expect(seen).toMatchObject({ batches: [], error: { code: 'ERR_STREAM_WRITE_AFTER_END' } })
  })

  test('with flatten, a chunk that is no array fails the stream after the items before it', async () => {
    const { seen, writer, write } = watch({ flatten: true })
    write([[1], 'ab'])
    await settle()
    expect(seen.batches).toEqual([[1]])
    expect(seen.error.message).toBe("With flatten, each chunk must be an array, got 'ab'")
    expect(writer.unsent).toEqual(['ab'])
  })
})

test('promises 1, 2, 4 and 9: under random failures and destroys, each item has one outcome', async () => {
  const often = (count: number, value: string) => range(count).map(() => value)
  const scene = fc.record({
    steps: fc.array(fc.constantFrom(...often(6, 'write'), 'tick', 'tick', 'cork', 'uncork'), {
      maxLength: 50,
      size: 'max',
    }),
    fates: fc.array(
      fc.constantFrom(...often(6, 'slow'), ...often(6, 'quick'), 'throw', 'throw', 'fail', 'destroy'),
      { minLength: 5 },
    ),
    ending: fc.constantFrom('end', 'end', 'destroy', 'error', 'abort'),
    bad: fc.nat(80),
    takesFailures: fc.boolean(),
    options: fc.record({
      size: fc.integer({ min: 1, max: 5 }),
      concurrency: fc.integer({ min: 1, max: 3 }),
      every: fc.constantFrom(undefined, 0, 3),
      maxPending: fc.constantFrom(undefined, 4),
      maxFailures: fc.constantFrom(undefined, 3),
      retry: fc.record({ retries: fc.nat(2), delay: fc.constant(0) }),
      bisect: fc.boolean(),
      flatten: fc.boolean(),
    }),
  })
  const property = fc.asyncProperty(scene, async ({ steps, fates, ending, bad, takesFailures, options }) => {
    const controller = new AbortController()
    const [delivered, taken] = [[], []]
    const onFailure = failures => sleep(1).then(() => taken.push(...failures.map(({ item }) => item)))
    const key = n => (n === bad ? raise(boom) : n % 2)
    let [written, calls, running, mostRunning, lateStarts] = [0, 0, 0, 0, 0]
    const { seen, writer } = watch(
      {
        ...options,
        key: bad < 40 ? key : undefined,
        onFailure: takesFailures ? onFailure : undefined,
        signal: controller.signal,
      },
      async (items, { fail, signal }) => {
        const fate = fates[calls++ % fates.length]
        if (writer.destroyed) lateStarts++
        if (fate === 'destroy') writer.destroy()
        mostRunning = Math.max(mostRunning, ++running)
        if (fate !== 'quick') await sleep(2)
        running--
        if (fate === 'throw' || signal.aborted) throw boom
        if (fate === 'fail') fail(0, boom)
        delivered.push(...items.slice(fate === 'fail' ? 1 : 0))
      },
    )
    for (const step of steps) {
      if (writer.destroyed) break
      if (step === 'write') writer.write(options.flatten ? range(3).map(() => written++) : written++)
      else await (step === 'tick' ? tick(1) : writer[step]())
    }
    if (ending === 'abort') controller.abort()
    else if (ending === 'error') writer.destroy(boom)
    else writer[ending]()
    for (let ms = 0; ms < 5000 && !writer.closed; ms++) await tick(1)

    expect(writer.closed).toBe(true)
    expect([...delivered, ...taken, ...writer.failed, ...writer.unsent].sort((a, b) => a - b)).toEqual(
      range(written),
    )
    if (seen.error instanceof BatchError)
      expect(seen.error).toMatchObject({ failed: writer.failed, unsent: writer.unsent })
    if (writer.writableFinished) expect([...writer.failed, ...writer.unsent]).toEqual([])
    expect(writer.stats.delivered).toBe(delivered.length)
    expect(seen.batches.filter(items => !items.length || items.length > options.size)).toEqual([])
    expect(mostRunning).toBeLessThanOrEqual(options.concurrency)
    expect(lateStarts).toBe(0)
    // An abort does not wait for the handlers, whose own timers are still set.
    if (ending === 'abort') await tick(2)
    expect(vi.getTimerCount()).toBe(0)
  })
  await fc.assert(property, { seed: 3, numRuns: 1000 })
})

test('promise 7: a writer keeps to its rate', async () => {
  const starts = []
  const began = performance.now()
  const writer = batchWriter(() => starts.push(performance.now() - began), { size: 1, rate: '2/10ms' })
  Readable.from(range(5)).pipe(writer)
  await tick(30)
  expect(starts).toEqual([0, 0, 10, 10, 20])
})
