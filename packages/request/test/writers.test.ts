import { once } from 'node:events'
import { setImmediate as turn } from 'node:timers/promises'
import { requestStream, requestWriter } from '@batch/request'
import { batchWriter } from '@batch/writer'
import { describe, expect, test } from 'vitest'

async function writeReusing(stream, wrap = bytes => bytes) {
  const buffer = Buffer.alloc(2)
  for (const letter of 'abc') await new Promise(done => stream.write(wrap(buffer.fill(letter)), done))
  stream.end()
}

describe.each([
  ['batchWriter', batchWriter],
  ['requestWriter', requestWriter],
])('%s', (_name, make) => {
  function recording(options) {
    const batches = []
    const writer = make(async items => void batches.push(await turn(items)), { concurrency: 1, ...options })
    return { writer, batches }
  }

  test('flush covers buffered and corked writes, and the stream stays open', async () => {
    const { writer, batches } = recording({ size: 2 })
    writer.cork()
    for (let n = 1; n <= 9; n++) writer.write(n)
    const flushed = writer.flush()
    writer.cork()
    await flushed
    expect(batches.flat()).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9])
    expect(writer.writable).toBe(true)
  })

  test('flush waits for no later write', async () => {
    let release = () => {}
    const held = new Promise(resolve => (release = resolve))
    const writer = make(items => (items.includes('late') ? held : turn()), { size: 2, concurrency: 1 })
    for (let n = 1; n <= 7; n++) writer.write(n)
    const flushed = writer.flush()
    writer.write('late')
    writer.write('late')
    await flushed
    expect(writer.stats.delivered).toBe(7)
    release()
  })

  test('flush works after end, and after close', async () => {
    const { writer, batches } = recording({ size: 1 })
    const closed = once(writer, 'close')
    for (const n of [1, 2, 3, 4]) writer.write(n)
    await writer.end().flush()
    expect(batches.flat()).toEqual([1, 2, 3, 4])
    await closed
    await writer.flush()
  })

  test("flush rejects with the stream's error when the work stops", async () => {
    const writer = make(() => Promise.reject(new Error('down')), { size: 1, concurrency: 1 })
    const failed = once(writer, 'error')
    for (const n of [1, 2, 3, 4]) writer.write(n)
    const error = await writer.flush().catch(thrown => thrown)
    expect(error).toMatchObject({ failed: [1], unsent: [2, 3, 4] })
    expect(await failed).toEqual([error])
  })

  test('flush rejects when the stream is destroyed, before or after', async () => {
    const { writer } = recording({ size: 1 })
    for (const n of [1, 2, 3, 4]) writer.write(n)
    const flushed = writer.flush()
    writer.destroy()
    await expect(flushed).rejects.toThrow('destroyed')
    await expect(writer.flush()).rejects.toThrow('destroyed')
  })

  test('a handler that awaits its own flush gets an error', async () => {
    const errors = []
    const writer = make(() => writer.flush().catch(error => errors.push(error.message)), { size: 1 })
    writer.cork()
    for (const n of [1, 2, 3]) writer.write(n)
    await once(writer.end(), 'finish')
    expect(errors).toEqual(Array(3).fill(expect.stringContaining('its own batcher')))
  })

  test('nothing starts during a pause, and adjust changes what follows', async () => {
    const { writer, batches } = recording({ size: 4 })
    const costed = []
    writer.pause()
    for (const n of [1, 2, 3, 4]) writer.write(n)
    await turn()
    await turn()
    expect(batches).toEqual([])
    writer.adjust({
      size: 2,
      concurrency: 3,
      rate: { limit: 99, per: '1s', cost: items => costed.push(...items) },
    })
    expect(writer.tuning).toEqual({ size: 2, concurrency: 3 })
    writer.resume()
    await writer.flush()
    expect(batches.map(String)).toEqual(['1,2', '3,4'])
    expect(costed).toEqual(expect.arrayContaining([1, 2, 3, 4]))
  })

  test.each([{ objectMode: false }, {}, { flatten: true }])(
    'a reused buffer arrives as written, with %o',
    async options => {
      const { writer, batches } = recording(options)
      await writeReusing(writer, bytes => (options.flatten ? [bytes] : bytes))
      await once(writer, 'finish')
      expect(batches.flat().join('')).toBe('aabbcc')
    },
  )
})

test('requestStream answers for a reused buffer as it was written', async () => {
  const stream = requestStream(items => items.map(String), { objectMode: false })
  await writeReusing(stream)
  expect(await stream.toArray()).toEqual(['aa', 'bb', 'cc'])
})
