import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { PassThrough, Readable, Transform, Writable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { createGunzip, createGzip } from 'node:zlib'
import { readCsv, toCsv } from '@batch/csv'
import { chain, flow, fromLines, toLines } from '@batch/flow'
import { throughStream, toReadable, toTransform } from '@batch/flow/node'
import { describe, expect, test } from 'vitest'
import { drain, sleep, stuck, timed, watched } from './sources.js'

const error = new Error('bad')
const refusing = () => new Writable({ objectMode: true, write: (_item, _encoding, done) => done(error) })

describe('toReadable', () => {
  test('gives a slow reader every item, then the error', async () => {
    const items = []
    const reading = async () => {
      for await (const item of toReadable(flow(watched(40, error).items())))
        items.push(await sleep(0).then(() => item))
    }
    await expect(reading()).rejects.toBe(error)
    expect(items).toHaveLength(40)
  })

  test("a writer's error closes a silent source", async () => {
    const source = stuck(1)
    await expect(pipeline(toReadable(flow(source)), refusing())).rejects.toBe(error)
    expect(source.closed).toBe(true)
  })

  test('a stalled writer stops the source', async () => {
    const source = watched()
    const readable = toReadable(flow(source.items()))
    readable.pipe(new PassThrough({ objectMode: true }))
    await sleep(20)
    await once(readable.destroy(), 'close')
    expect([source.read < 100, source.closed]).toEqual([true, true])
  })

  test('as bytes, it joins the text that is ready, and keeps its order with bytes', async () => {
    const bytes = items => toReadable(items, { objectMode: false })
    expect(await text(bytes(['a', '', 'é', Buffer.from('b'), Buffer.alloc(0), 'c']))).toBe('aébc')
    expect(String((await once(bytes(stuck('held?')), 'data'))[0])).toBe('held?')
    expect(await text(bytes(Array(50_000).fill('abc')))).toHaveLength(150_000)
    const { items, error: refused } = await drain(bytes(['a', 'b', {}]))
    expect([items.join(''), refused.message]).toEqual([
      'ab',
      expect.stringContaining('must be text or bytes'),
    ])
  })

  test('null is an error, not an early end', async () => {
    const { items, error: refused } = await drain(toReadable([undefined, 1, null, 2]))
    expect([items, refused.message]).toEqual([[undefined, 1], expect.stringContaining('other than null')])
  })
})

describe('toTransform', () => {
  test('puts a chain in a pipeline', async () => {
    const steps = fromLines()
      .map(async line => line.toUpperCase())
      .through(toLines())
    expect(
      await pipeline(Readable.from(['a\nb', 'c\n']), toTransform(steps, { objectMode: false }), text),
    ).toBe('A\nBC\n')
  })

  test('passes errors both ways', async () => {
    const [first, second] = [Readable.from(watched().items()), Readable.from(watched().items())]
    await expect(pipeline(first, toTransform(chain().tap(() => Promise.reject(error))), text)).rejects.toBe(
      error,
    )
    await expect(pipeline(second, toTransform(chain()), refusing())).rejects.toBe(error)
    expect([first.destroyed, second.destroyed]).toEqual([true, true])
  })

  test('holds its source back while nobody reads', async () => {
    const source = watched()
    const readable = Readable.from(source.items())
    readable.pipe(toTransform(chain()))
    await sleep(20)
    readable.destroy()
    expect(source.read).toBeLessThan(100)
  })

  test('discards what comes after an early end', async () => {
    const head = toTransform(source => source.take(2).map(String))
    expect(await pipeline(Readable.from(watched(500).items()), head, text)).toBe('01')
  })
})

describe('throughStream', () => {
  test('puts Node Transforms in a flow', async () => {
    const lines = flow.range(0, 5000).through(toLines())
    const back = lines
      .through(throughStream(createGzip))
      .through(throughStream(createGunzip))
      .through(fromLines())
    expect(await back.at(-1)).toBe('4999')
  })

  test("the stream's error closes the source", async () => {
    const source = stuck('not gzip')
    await expect(flow(source).through(throughStream(createGunzip)).toArray()).rejects.toThrow(
      'incorrect header',
    )
    expect(source.closed).toBe(true)
  })

  test("the source's error comes after its items, and the stream is not flushed", async () => {
    const slow = () =>
      new Transform({
        objectMode: true,
        transform: (n, _encoding, done) => setTimeout(done, 1, null, n),
        flush: done => done(null, 'complete'),
      })
    expect(await drain(flow(watched(3, error).items()).through(throughStream(slow)))).toEqual({
      items: [0, 1, 2],
      error,
    })
  })

  test('an item that the stream refuses is an error', async () => {
    await expect(flow([{}]).through(throughStream(createGzip)).toArray()).rejects.toThrow(
      'must be of type string',
    )
  })
})

test('a source of arrays is read item by item, and a function may write it out again', async () => {
  const rows = flow(readCsv(Buffer.from('n\n1\n2\n3\n'), { size: 2 })).unbatch()
  const text = await rows
    .map(row => ({ twice: row.n * 2 }))
    .through(toCsv)
    .toArray()
  expect(text.join('').split(/\r?\n/)).toEqual(['twice', '2', '4', '6', ''])
})

describe('Node streams as sources', () => {
  test('are read, also as sub-streams', async () => {
    const twice = n => Readable.from([n, n])
    expect(
      await flow(Readable.from([1, 2]))
        .flatMap(twice)
        .toArray(),
    ).toEqual([1, 1, 2, 2])
  })

  test('give what they had buffered before their error', async () => {
    const [stream, error] = [new PassThrough({ objectMode: true }), new Error('reset')]
    const result = drain(flow(stream).tap(() => sleep(1)))
    for (const n of [1, 2, 3]) stream.write(n)
    stream.destroy(error)
    expect(await result).toEqual({ items: [1, 2, 3], error })
  })

  test('closed before their end are an error', async () => {
    await expect(flow(new PassThrough().destroy()).toArray()).rejects.toThrow('closed before its end')
  })

  test('are destroyed on an early end, though their turn never came', async () => {
    const streams = [Readable.from([1, 2]), new PassThrough()]
    expect(await flow.concat(...streams).first()).toBe(1)
    expect(streams.map(stream => stream.destroyed)).toEqual([true, true])
  })

  test('that fail while they wait for their turn say so when it comes', async () => {
    const { items, error } = await drain(flow.concat(timed([20, 'a']), createReadStream('/no/such/file')))
    expect([items, error.code]).toEqual([['a'], 'ENOENT'])
  })
})
