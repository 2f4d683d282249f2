import { once } from 'node:events'
import { compose, Readable, Transform, Writable } from 'node:stream'
import { finished, pipeline } from 'node:stream/promises'
import { OversizeError } from '@batch/core'
import { batch, unbatch } from '@batch/stream'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { drain, fakeClock, range, settle, tick } from './reading.js'

beforeEach(() => void fakeClock())
afterEach(() => void vi.useRealTimers())

const run = (items, options?) => Readable.from(items).pipe(batch(options)).toArray()
const boom = new Error('boom')
const raise = error => {
  throw error
}

/** Writes each item at its time, and returns `items@time` for each batch. */
async function timeline(options, times: Record<string, number>) {
  const log: string[] = []
  const stream = batch(options).on('data', items => log.push(`${items.join('')}@${performance.now()}`))
  for (const [item, time] of Object.entries(times)) setTimeout(() => stream.write(item), time)
  await tick(1000)
  expect(vi.getTimerCount()).toBe(0)
  return log
}

describe('as a stream', () => {
  test('it is a Transform that makes batches of 100 by default, and none of no items', async () => {
    expect(batch()).toBeInstanceOf(Transform)
    expect((await run(range(250))).map(items => items.length)).toEqual([100, 100, 50])
    expect(await run([])).toEqual([])
  })

  test('it works in pipeline and compose', async () => {
    const seen = []
    const write = (items, _encoding, done) => {
      seen.push(items)
      done()
    }
    await pipeline(Readable.from(range(3)), batch({ size: 2 }), new Writable({ objectMode: true, write }))
    expect(seen).toEqual([[0, 1], [2]])
    expect(
      await Readable.from(range(3))
        .compose(batch({ size: 2 }))
        .toArray(),
    ).toEqual(seen)
    const regroup = compose(batch({ size: 7 }), unbatch(), batch({ size: 2 }))
    expect(await Readable.from(range(3)).pipe(regroup).toArray()).toEqual(seen)
  })

  test('strings, Buffers, arrays and falsy values come out as they went in', async () => {
    const items = ['é', Buffer.from('é'), [1, [2]], 0, '', false, undefined, Number.NaN]
    const [out] = await run(items)
    expect(out).toHaveLength(items.length)
    for (const [at, item] of items.entries()) expect(out[at]).toBe(item)
  })

  test('plain, corked and called-back writes keep their order', async () => {
    const stream = batch()
    const called = vi.fn()
    stream.write(0)
    stream.cork()
    stream.write(1)
    stream.write(2, called)
    stream.uncork()
    stream.write(3, 'utf8', called)
    stream.write(4)
    expect(await stream.end(5).toArray()).toEqual([range(6)])
    expect(called).toHaveBeenCalledTimes(2)
    expect(stream.unsent).toEqual([])
  })

  test('flatten takes arrays of items, null among them', async () => {
    expect(await run([[1, null, [3]], [], [4, 5]], { size: 2, flatten: true })).toEqual([
      [1, null],
      [[3], 4],
      [5],
    ])
  })
})

describe('limits', () => {
  const [sixty, thirty] = ['x'.repeat(60), 'y'.repeat(30)]
  test.each([
    ['bytes is tested before an item joins', { bytes: 100 }, [sixty, sixty, thirty], [1, 2]],
    ['bytes counts UTF-8', { bytes: 10 }, ['ééé', 'ééé'], [1, 1]],
    ['sizeOf and overhead count', { bytes: 10, overhead: 2, sizeOf: () => 4 }, range(5), [2, 2, 1]],
    ['the first limit met closes', { size: 2, bytes: 3, every: 500 }, ['a', 'b', 'c', 'def'], [2, 1, 1]],
    ['an oversize item may go alone', { bytes: 3, oversize: 'alone' }, ['a', sixty, 'b'], [1, 1, 1]],
    [
      'any test of flushWhen closes',
      { flushWhen: [i => i.length === 3, i => i.at(-1) === 0] },
      range(6),
      [1, 3, 2],
    ],
    ['splitBefore starts a batch', { splitBefore: n => n === 2 }, range(5), [2, 3]],
  ])('%s', async (_name, options, items, sizes) => {
    const batches = await run(items, options)
    expect(batches.map(each => each.length)).toEqual(sizes)
    expect(batches.flat()).toEqual(items)
  })

  test('each key has its own batch, and many keys do not deadlock it', async () => {
    expect(await run(range(5), { key: n => n % 2 })).toEqual([
      [0, 2, 4],
      [1, 3],
    ])
    expect((await run(range(500), { key: n => n, maxKeys: 3 })).flat()).toEqual(range(500))
  })

  test.each([
    ['no items make no batch', { every: 100 }, {}, []],
    ['every starts at the first item', { size: 2, every: 100 }, { a: 0, b: 10, c: 90 }, ['ab@10', 'c@190']],
    [
      'every holds in a trickle',
      { every: 100 },
      { a: 0, b: 30, c: 60, d: 90, e: 120 },
      ['abcd@100', 'e@220'],
    ],
    ['idle waits for silence', { idle: 50 }, { a: 0, b: 40, c: 80, d: 200 }, ['abc@130', 'd@250']],
    ['there is no deadline by default', {}, { a: 0 }, []],
  ])('promise 3: %s', async (_name, options, times, expected) => {
    expect(await timeline(options, times)).toEqual(expected)
  })

  test('promise 3: every holds under a source that starves timers', async () => {
    const sizes: number[] = []
    const stream = batch({ every: 100 }).on('data', items => sizes.push(items.length))
    await settle()
    let now = 0
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now)
    for (; now < 250; now++) stream.write(now)
    clock.mockRestore()
    expect(sizes).toEqual([101, 101])
  })
})

describe('backpressure', () => {
  test('promise 5: a reader that stops pauses the source when timers close the batches', async () => {
    const source = new Readable({ objectMode: true, read() {} })
    const seen: number[] = []
    const stream = source.pipe(batch<number>({ size: 5, every: 10 })).on('data', items => seen.push(...items))
    for (const n of range(200)) {
      if (n === 3) stream.pause()
      source.push(n)
      await tick(11)
    }
    expect(seen).toEqual([0, 1, 2])
    expect(source.isPaused()).toBe(true)
    expect(source.readableLength).toBeGreaterThan(170)
    source.push(null)
    await finished(stream.resume())
    expect(seen).toEqual(range(200))
  })

  test('promise 6: a due batch fills on while the reader is paused', async () => {
    const seen = []
    const stream = batch({ size: 10, every: 10 }).on('data', items => {
      seen.push(items)
      stream.pause()
    })
    for (const n of range(5)) {
      stream.write(n)
      await tick(20)
    }
    stream.resume()
    await settle()
    expect(seen).toEqual([[0], [1, 2, 3, 4]])
  })
})

describe('failure', () => {
  test('when the source fails, its error comes out and the items are unsent', async () => {
    const stream = batch({ every: 100 })
    async function* source() {
      yield* [1, 2]
      await settle()
      throw boom
    }
    await expect(pipeline(source, stream.resume())).rejects.toBe(boom)
    expect(stream.unsent).toEqual([1, 2])
    expect(vi.getTimerCount()).toBe(0)
  })

  test.each([
    [false, ['a', 'b', 'c', 'too long', 'd']],
    [
      true,
      [
        ['a', 'b'],
        ['c', 'too long', 'd'],
      ],
    ],
  ])('the items before an oversize one come out first (flatten: %s)', async (flatten, chunks) => {
    const stream = batch({ size: 2, bytes: 4, flatten })
    for (const chunk of chunks) stream.write(chunk)
    expect(await drain(stream.end())).toEqual({
      chunks: [['a', 'b'], ['c']],
      error: expect.any(OversizeError),
    })
    expect(stream.unsent).toEqual(['too long', 'd'])
  })

  test.each(['key', 'sizeOf', 'flushWhen', 'splitBefore'])(
    'promise 10: what %s throws fails the stream',
    async name => {
      const stream = batch({ bytes: 100, [name]: value => ([value].flat().includes(2) ? raise(boom) : 0) })
      expect(await drain(Readable.from([1, 2]).pipe(stream))).toEqual({ chunks: [[1]], error: boom })
      expect(stream.unsent).toEqual([2])
    },
  )

  test('a thrown undefined is still an error', async () => {
    await expect(run([1], { key: () => raise(undefined) })).rejects.toThrow('A callback threw undefined')
  })

  test('what a listener throws reaches the writer, and a later refusal still fails the stream', async () => {
    const stream = batch({ size: 1, bytes: 2 }).once('data', () => raise(boom))
    await settle()
    expect(() => stream.write('a')).toThrow(boom)
    stream.write('too long')
    await expect(finished(stream)).rejects.toThrow(OversizeError)
    expect(stream.unsent).toEqual(['too long'])
  })

  test('a batch in the readable buffer is unsent, and is not also emitted', async () => {
    const listener = vi.fn()
    const stream = batch({ size: 2 }).on('data', listener)
    await settle()
    stream.pause()
    for (const n of range(7)) stream.write(n)
    expect(stream.unsent).toEqual([])
    stream.destroy().resume()
    expect(stream.unsent).toEqual(range(7))
    await settle()
    expect(stream.unsent).toEqual(range(7))
    expect(listener).not.toHaveBeenCalled()
  })

  test.each([
    ['a chunk', true, [range(6)]],
    ['the buffered writes', false, range(6)],
  ])('a listener may destroy the stream in the middle of %s', async (_name, flatten, chunks) => {
    const stream = batch({ size: 2, every: 100, flatten }).on('data', () => stream.destroy())
    await settle()
    stream.cork()
    for (const chunk of chunks) stream.write(chunk)
    stream.uncork()
    await once(stream, 'close')
    expect(stream.unsent).toEqual([2, 3, 4, 5])
    expect(vi.getTimerCount()).toBe(0)
  })

  test('destroy calls back the writes that wait, and end', async () => {
    const stream = batch({ size: 1 })
    const called = vi.fn()
    stream.write(1, called)
    stream.write(2, called)
    stream.end(called).destroy()
    await expect(finished(stream)).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' })
    await settle()
    expect(called.mock.calls).toEqual(range(3).map(() => [expect.any(Error)]))
  })
})

describe('misuse', () => {
  test.each([
    [null, 'options must be an object, got null'],
    [10, 'options must be an object, got 10'],
    [{ size: 0 }, 'size must be a whole number, 1 or more, got 0'],
    [{ every: 'soon' }, /^every must be .* got 'soon'$/],
    [{ flatten: 1 }, 'flatten must be a boolean, got 1'],
  ])('%j throws at construction', (options, message) => {
    expect(() => batch(options)).toThrow(message)
  })

  test('null, and a write after the end, are refused as in any stream', async () => {
    expect(() => batch().write(null)).toThrow('May not write null')
    const stream = batch().end()
    stream.write(1)
    await expect(finished(stream)).rejects.toMatchObject({ code: 'ERR_STREAM_WRITE_AFTER_END' })
  })

  test('with flatten, a chunk that is no array fails the stream after the items before it', async () => {
    const stream = Readable.from([[1], 'ab']).pipe(batch({ flatten: true }))
    const error = new TypeError("With flatten, each chunk must be an array, got 'ab'")
    expect(await drain(stream)).toEqual({ chunks: [[1]], error })
    expect(stream.unsent).toEqual(['ab'])
  })
})

describe('unbatch', () => {
  test('gives the items of each array, one level deep', async () => {
    const stream = Readable.from([[0, '', undefined], [], [[1]]]).pipe(unbatch())
    expect(await stream.toArray()).toEqual([0, '', undefined, [1]])
  })

  test('a reader that stops holds up the writer', () => {
    expect(unbatch().write(range(100))).toBe(false)
  })

  test.each([
    ['text', "Each chunk for unbatch must be an array, got 'text'"],
    [[4, null], 'Item 1 of a batch must be anything but null, which would end a Node stream, got null'],
  ])('%j fails the stream after the items before it', async (chunk, message) => {
    const stream = unbatch()
    stream.write([1, 2, 3])
    expect(await drain(stream.end(chunk))).toEqual({ chunks: [1, 2, 3], error: new TypeError(message) })
  })
})

test('promises 1, 2, 8 and 9: under random use, each item is read or unsent, once and in order', async () => {
  const step = fc.constantFrom(
    'write',
    'write',
    'write',
    'write',
    'cork',
    'uncork',
    'pause',
    'resume',
    'tick',
  )
  const scene = fc.record({
    steps: fc.array(step, { maxLength: 60, size: 'max' }),
    size: fc.integer({ min: 1, max: 5 }),
    every: fc.constantFrom(undefined, 0, 15),
    flatten: fc.boolean(),
    pulls: fc.boolean(),
    bad: fc.nat(90),
    lastBatch: fc.nat(30),
    destroys: fc.boolean(),
  })
  const property = fc.asyncProperty(scene, async ({ steps, pulls, bad, lastBatch, destroys, ...limits }) => {
    const stream = batch<number>({ ...limits, splitBefore: n => (n === bad ? raise(boom) : false) })
    const seen: number[][] = []
    const closed = finished(stream).catch(error => error)
    stream.on('data', items => seen.push(items) === lastBatch && stream.destroy())
    const pull = () => {
      while (stream.read());
    }
    if (pulls) stream.on('readable', pull)
    let written = 0
    for (const name of steps) {
      if (stream.destroyed) break
      if (name === 'write') stream.write(limits.flatten ? range(3).map(() => written++) : written++)
      else if (name === 'tick') await tick(10)
      else stream[name]()
    }
    if (destroys) stream.destroy()
    else stream.end().resume()
    const error = await closed
    expect([...seen.flat(), ...stream.unsent]).toEqual(range(written))
    expect(seen.filter(items => !items.length || items.length > limits.size)).toEqual([])
    if (!error) expect(stream.unsent).toEqual([])
    if (error === boom) expect(stream.unsent[0]).toBe(bad)
    expect(vi.getTimerCount()).toBe(0)
  })
  await fc.assert(property, { seed: 3, numRuns: 1000 })
})
