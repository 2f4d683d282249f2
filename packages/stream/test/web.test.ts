import { OversizeError } from '@batch/core'
import { BatchStream } from '@batch/stream/web'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { webStreamOf } from '../../../testing/web-stream.js'
import { drain, fakeClock, range, settle, tick } from './reading.js'

beforeEach(() => void fakeClock())
afterEach(() => void vi.useRealTimers())

const boom = new Error('boom')
const through = (items, stream) => drain(webStreamOf(items).pipeThrough(stream))

test('it batches any values, by 100 unless told otherwise', async () => {
  const items = [0, '', false, null, undefined, Number.NaN]
  expect(await through(items, new BatchStream({ size: 4 }))).toEqual({
    chunks: [items.slice(0, 4), items.slice(4)],
  })
  expect(await through(range(101), new BatchStream())).toEqual({ chunks: [range(100), [100]] })
  expect(await through([], new BatchStream())).toEqual({ chunks: [] })
})

test('flatten takes arrays of items', async () => {
  expect(await through([[1, 2, 3], [4]], new BatchStream({ size: 2, flatten: true }))).toEqual({
    chunks: [
      [1, 2],
      [3, 4],
    ],
  })
})

test('reads that wait together are all served', async () => {
  const { readable, writable } = new BatchStream({ size: 1, flatten: true })
  const reader = readable.getReader()
  const reads = Promise.all(range(4).map(() => reader.read()))
  await webStreamOf([[1, 2, 3]]).pipeTo(writable)
  expect((await reads).map(({ value }) => value)).toEqual([[1], [2], [3], undefined])
})

test('promises 3 and 6: a batch leaves at its deadline, or fills on until it is read', async () => {
  const { readable, writable } = new BatchStream({ every: 100 })
  const [reader, writer] = [readable.getReader(), writable.getWriter()]
  const first = reader.read().then(({ value }) => [value, performance.now()])
  for (const n of range(3)) {
    await writer.write(n)
    await tick(150)
  }
  expect(await first).toEqual([[0], 100])
  expect((await reader.read()).value).toEqual([1, 2])
  expect(vi.getTimerCount()).toBe(0)
})

test('promise 5: a reader that stops holds up the source', async () => {
  let given = 0
  const source = new ReadableStream({ pull: out => (given < 100 ? out.enqueue(given++) : out.close()) })
  const batches = source.pipeThrough(new BatchStream({ size: 5, every: 10 }))
  await tick(1000)
  expect(given).toBeLessThan(10)
  expect((await drain(batches)).chunks.flat()).toEqual(range(100))
})

test('when the source fails, the reader gets the items so far and then that error', async () => {
  async function* source() {
    yield* [1, 2, 3]
    await settle()
    throw boom
  }
  expect(await through(source(), new BatchStream({ size: 2 }))).toEqual({
    chunks: [[1, 2], [3]],
    error: boom,
  })
})

test('an error waits for a batch that a departed reader had asked for', async () => {
  const { readable, writable } = new BatchStream({ size: 1 })
  const [reader, writer] = [readable.getReader(), writable.getWriter()]
  const read = reader.read()
  await settle()
  reader.releaseLock()
  await expect(read).rejects.toThrow(TypeError)
  await writer.write(1)
  await writer.abort(boom)
  expect(await drain(readable)).toEqual({ chunks: [[1]], error: boom })
})

test('an oversize item fails both sides, after the items before it', async () => {
  const stream = new BatchStream({ bytes: 4 })
  const piped = webStreamOf(['a', 'too long'])
    .pipeTo(stream.writable)
    .catch(error => error)
  expect(await drain(stream.readable)).toEqual({ chunks: [['a']], error: expect.any(OversizeError) })
  expect(await piped).toBeInstanceOf(OversizeError)
  expect(stream.unsent).toEqual(['too long'])
})

test.each([0, 1, 2])('cancelling after %i items reaches the source, and leaves them unsent', async count => {
  const cancel = vi.fn()
  const stream = new BatchStream({ size: 2, every: 100 })
  const start = out => {
    for (const n of range(count)) out.enqueue(n)
  }
  const batches = new ReadableStream({ start, cancel }).pipeThrough(stream)
  await settle()
  await batches.cancel(boom)
  await settle()
  expect(cancel.mock.calls.map(([reason]) => reason)).toEqual([boom])
  expect(stream.unsent).toEqual(range(count))
  expect(vi.getTimerCount()).toBe(0)
})

test('a bad option throws at construction', () => {
  expect(() => new BatchStream({ size: -1 })).toThrow('size must be a whole number, 1 or more, got -1')
})
