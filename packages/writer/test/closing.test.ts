import { pipeline } from 'node:stream/promises'
import { BatchError, batchWriter } from '@batch/writer'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { runScript } from '../../../testing/script.js'

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }))
afterEach(() => void vi.useRealTimers())

const sleep = ms => new Promise(resolve => setTimeout(resolve, ms))
const never = () => new Promise(() => {})
const boom = new Error('boom')

function written(chunks, handler, options = {}) {
  const writer = batchWriter(handler, options)
  for (const chunk of chunks) writer.write(chunk)
  return writer
}

/** What the promise gives or rejects with, after so much time. */
async function after(ms, promise) {
  const outcome = promise.catch(error => error)
  await vi.advanceTimersByTimeAsync(ms)
  return outcome
}

describe.each([{}, { autoDestroy: false }, { emitClose: false }])('close, with %o', options => {
  test('delivers all items, also those in the buffer, and leaves no timer', async () => {
    const onDelivered = vi.fn()
    const writer = written([1, 2, 3, 4, 5, 6, 7], () => sleep(10), { size: 2, onDelivered, ...options })
    const closes = Promise.all([writer.close({ timeout: '1h' }), writer.close()])
    expect(await after(100, closes)).toEqual([undefined, undefined])
    expect(onDelivered.mock.calls.flat(2)).toEqual([1, 2, 3, 4, 5, 6, 7])
    expect([writer.writableFinished, vi.getTimerCount()]).toEqual([true, 0])
    await writer.close()
  })

  test('past the timeout, signals the running write and gives back the rest', async () => {
    const handler = vi.fn(never)
    const writer = written([1, 2, 3, 4], handler, { size: 1, ...options })
    const error = await after(60, writer.close({ timeout: 50 }))
    expect(error).toBeInstanceOf(BatchError)
    expect(error).toMatchObject({ failed: [1], unsent: [2, 3, 4], cause: { name: 'TimeoutError' } })
    expect([writer.destroyed, writer.unsent, handler.mock.calls[0][1].signal.aborted]).toEqual([
      true,
      [2, 3, 4],
      true,
    ])
  })

  test('rejects for a stream that is destroyed', async () => {
    const writer = written([1], () => {}, options)
    const closed = writer.destroy().close()
    expect(await after(0, closed)).toMatchObject({ unsent: [1], message: expect.stringMatching(/destroyed/) })
  })
})

test('the timeout covers the items that were still in the buffer at close', async () => {
  const writer = written([1, 2, 3, 4, 5, 6, 7, 8, 9], ([n]) => (n < 8 ? sleep(1) : never()), { size: 1 })
  const error = await after(60, writer.close({ timeout: 50 }))
  expect(error).toMatchObject({ failed: [8], unsent: [9], cause: { message: 'Not closed within 50 ms' } })
})

test('a failure rejects close, and needs no error listener', async () => {
  const writer = written([1], () => Promise.reject(boom))
  expect(await after(0, writer.close())).toMatchObject({ cause: boom, failed: [1] })
})

test('after a source has failed, close waits for the running writes', async () => {
  async function* source() {
    yield* [1, 2, 3]
    throw boom
  }
  const writer = batchWriter(() => sleep(10).then(() => Promise.reject(new Error('late'))), { size: 2 })
  await expect(pipeline(source, writer)).rejects.toBe(boom)
  expect(writer.failed).toEqual([])
  expect(await after(10, writer.close())).toMatchObject({ cause: boom, failed: [1, 2], unsent: [3] })
})

test('close resolves for a writer that a pipeline has finished already', async () => {
  const handler = vi.fn()
  const writer = batchWriter(handler)
  await pipeline([1, 2], writer)
  await writer.close()
  expect(handler.mock.calls.map(([batch]) => batch)).toEqual([[1, 2]])
})

test('a bad timeout is refused, and the stream stays open', async () => {
  const writer = written([1], () => {})
  await expect(writer.close({ timeout: 'soon' })).rejects.toThrow(/timeout must be/)
  expect(writer.writable).toBe(true)
})

test('a handler that awaits close gets an error, and does not hang', async () => {
  const writer = batchWriter(async () => await writer.close(), { size: 1 })
  const failed = new Promise(resolve => writer.on('error', resolve))
  writer.write(1)
  expect((await after(10, failed)).message).toMatch(/awaits the flush or close/)
})

test('a writer that is disposed of warns just if items are pending', () => {
  const disposing = before =>
    runScript(`import { batchWriter } from '@batch/writer'
      const writer = batchWriter(() => {})
      writer.write(1)
      Promise.resolve(${before}).then(() => writer[Symbol.asyncDispose]())`)
  expect(disposing('')).toMatchObject({ status: 0, stderr: expect.stringContaining('close()') })
  expect(disposing('writer.close()')).toMatchObject({ status: 0, stderr: '' })
  expect(disposing('writer.flush()')).toMatchObject({ status: 0, stderr: '' })
})

test('a writer that is disposed of gives its waiting items back as unsent', async () => {
  const handler = vi.fn()
  const writer = written([1, 2], handler)
  await writer[Symbol.asyncDispose]()
  expect([writer.unsent, handler.mock.calls]).toEqual([[1, 2], []])
})

describe('the backlog', () => {
  test.each([
    [false, [1, 2, 3, 4, 5]],
    [
      true,
      [
        [1, 2, 3],
        [4, 5],
      ],
    ],
  ])('includes the buffer of the stream, with flatten %s', async (flatten, chunks) => {
    const writer = written(chunks, () => sleep(100), { size: 1, flatten })
    await vi.advanceTimersByTimeAsync(30)
    expect(writer.pendingItems()).toEqual([1, 2, 3, 4, 5])
    expect(writer.status).toEqual({ running: 1, waiting: 3, oldest: 30 })

    // An item's age counts from its write, and not from when there was room for it.
    await vi.advanceTimersByTimeAsync(400)
    expect([writer.pendingItems(), writer.status]).toEqual([[5], { running: 1, waiting: 0, oldest: 430 }])
    await after(100, writer.close())
    expect([writer.pendingItems(), writer.status]).toEqual([[], { running: 0, waiting: 0, oldest: 0 }])
  })

  test('has the items of a corked stream, with their age', async () => {
    const writer = batchWriter(() => {})
    expect(() => writer.write(null)).toThrow()
    await vi.advanceTimersByTimeAsync(5)
    writer.cork()
    writer.write(1)
    await vi.advanceTimersByTimeAsync(20)
    expect([writer.pendingItems(), writer.status]).toEqual([[1], { running: 0, waiting: 1, oldest: 20 }])
  })
})
