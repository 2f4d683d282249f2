import { randomUUID } from 'node:crypto'
import { mongoWriter, readMongo } from '@batch/connect/mongodb'
import { Decimal128, Long, MongoClient, ObjectId } from 'mongodb'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MAY_START_SERVERS, OwnServer, startMongo } from '../../../testing/own-databases.js'
import { failureOf, numbered, readAll, writeAll } from './rows.js'

const { MONGODB_URL } = process.env
if (!MONGODB_URL)
  process.stderr.write('Skipping tests: those on MongoDB need MONGODB_URL, or npm run test:databases\n')

const documents = count => numbered(count, _id => ({ _id }))
const stored = (things, options) => readAll(readMongo(things.find({}, options).sort('_id'), { size: 100 }))
const nested = levels => (levels ? { in: nested(levels - 1) } : 1)
const saying = text => expect.stringContaining(text)

/** Gives the `_id` of each item that fails, with the server's code or else the message. */
async function rejectedOf(items, things, options = {}) {
  const rejected = []
  const onFailure = list =>
    rejected.push(...list.map(({ item, error }) => [item._id, error.code ?? error.message]))
  await writeAll(items, mongoWriter(things, { onFailure, ...options }))
  return rejected
}

describe.runIf(MONGODB_URL)('on a MongoDB server', () => {
  async function collection(options = {}) {
    const client = new MongoClient(MONGODB_URL)
    const things = await client.db().createCollection(`test_${randomUUID()}`, options)
    onTestFinished(() => things.drop().finally(() => client.close()))
    return things
  }

  test('duplicates are rejected alone and the rest is read back', async () => {
    const things = await collection()
    expect(await rejectedOf([{ _id: 3 }, ...documents(250)], things)).toEqual([[3, 11000]])
    expect(await stored(things)).toEqual(documents(250))
  })

  test('a document that fails validation is rejected alone', async () => {
    const things = await collection({ validator: { _id: { $ne: 2 } } })
    expect(await rejectedOf(documents(3), things)).toEqual([[2, 121]])
    expect(await stored(things)).toEqual([{ _id: 1 }, { _id: 3 }])
  })

  test('values come back as they went in', async () => {
    const things = await collection()
    const document = {
      _id: new ObjectId(),
      numbers: [2n ** 63n - 1n, -(2n ** 63n), -0, Number.NaN, Decimal128.fromString('0.10')],
      others: [new Date(-1), 'é😀\0', /a/im, null, { 'a.b': nested(50) }],
    }
    await writeAll([document], mongoWriter(things))
    expect(await stored(things, { useBigInt64: true })).toEqual([document])
  })

  test('undefined is stored as null, a Map as an object, and toBSON is followed', async () => {
    const things = await collection()
    const own = { hidden: new Set(), toBSON: () => ({ n: Long.fromNumber(1) }) }
    await writeAll([{ _id: 1, none: undefined, map: new Map([['a', 1]]), own }], mongoWriter(things))
    expect(await stored(things)).toEqual([{ _id: 1, none: null, map: { a: 1 }, own: { n: 1 } }])
  })

  const counting = ({ _id, value = 0, isNew }) =>
    isNew
      ? { insertOne: { document: { _id } } }
      : { updateOne: { filter: { _id }, update: { $inc: { seen: 1 }, $set: { value } }, upsert: true } }

  describe.each([
    ['a bigint beyond 64 bits', () => 2n ** 63n, "value' does not fit in 64 bits"],
    ['an invalid date', () => [new Date(Number.NaN)], "value.0' is an invalid date"],
    ['a Set', () => new Set([1]), 'type Set'],
    ['an ArrayBuffer', () => new ArrayBuffer(1), 'type ArrayBuffer'],
    ['a URL', () => new URL('file:///a'), 'type URL'],
    ['an Error', () => new Error('a'), 'type Error'],
    ['a function', () => [() => {}, 1], 'is a function'],
    ['a symbol', () => Symbol('a'), 'is a symbol'],
    ['half a character', () => '😀'.slice(1), 'surrogate'],
    ['a RegExp with the flag s', () => /a./s, 'BSONRegExp'],
    ['a RegExp with the flag g', () => /a/g, 'BSONRegExp'],
    ['a Map with number keys', () => new Map([[1, 1]]), 'not a string'],
    ['a key with a NUL', () => ({ 'a\0': 1 }), 'has the key'],
    ['a made-up BSON type', () => ({ _bsontype: 'Mine' }), 'BSON'],
    ['250 levels', () => nested(250), 'nested more deeply'],
    ['too much text', () => 'x'.repeat(2 ** 24), 'larger than'],
  ])('a document with %s', (_, value, message) => {
    test('is rejected alone', async () => {
      const things = await collection()
      const items = [{ _id: 1 }, { _id: 2, value: value() }, { _id: 3 }]
      expect(await rejectedOf(items, things)).toEqual([[2, saying(message)]])
      expect(await stored(things)).toEqual([{ _id: 1 }, { _id: 3 }])
    })

    test('makes no write before it happen twice', async () => {
      const things = await collection()
      const items = [{ _id: 1 }, { _id: 2, isNew: true }, { _id: 3, value: value() }]
      expect(await rejectedOf(items, things, { operation: counting })).toEqual([[3, saying(message)]])
      expect(await stored(things)).toEqual([{ _id: 1, seen: 1, value: 0 }, { _id: 2 }])
    })
  })

  test('upserts happen once each and in order, around a refusal', async () => {
    const things = await collection()
    const items = [{ _id: 1 }, { _id: 1, isNew: true }, { _id: 2, isNew: true }, { _id: 1, value: 7 }]
    expect(await rejectedOf(items, things, { operation: counting })).toEqual([[1, 11000]])
    expect(await stored(things)).toEqual([{ _id: 1, seen: 2, value: 7 }, { _id: 2 }])
  })

  test('a frozen document gets an _id, unless a copy would lose something, and an array is no document', async () => {
    const things = await collection()
    const items = [{ n: 1 }, new Map([['n', 2]]), [3]].map(Object.freeze)
    expect((await rejectedOf(items, things)).map(([, message]) => message)).toEqual([
      saying('a plain object'),
      saying('an object'),
    ])
    expect(await stored(things)).toEqual([{ _id: expect.any(ObjectId), n: 1 }])
  })

  test('under auto every document is stored', async () => {
    const things = await collection()
    await writeAll(documents(5000), mongoWriter(things, { size: 'auto', concurrency: 'auto' }))
    expect(await stored(things)).toEqual(documents(5000))
  })

  test.each([20, 25])('a read with a limit of %i ends without an error', async limit => {
    const things = await collection()
    await things.insertMany(documents(50))
    expect(await readAll(readMongo(things.find().limit(limit), { size: 10 }))).toEqual(documents(limit))
  })

  test('a cursor that is closed in a read is an error, not an end', async () => {
    const things = await collection()
    await things.insertMany(documents(50))
    const cursor = things.find()
    const reading = async () => {
      for await (const _ of readMongo(cursor, { size: 10 })) await cursor.close()
    }
    await expect(reading()).rejects.toThrow('closed before the end')
  })
})

describe.runIf(MAY_START_SERVERS)('on a MongoDB server that is killed', { timeout: 180_000 }, () => {
  test('a load goes on after a restart and stores each document once, and a read fails', async () => {
    const server = new OwnServer()
    onTestFinished(() => server.remove())
    const url = await startMongo(server)
    const client = new MongoClient(url, { journal: true, serverSelectionTimeoutMS: 500 })
    onTestFinished(() => client.close())
    const things = client.db().collection('things')
    const restart = () => server.kill().then(() => startMongo(server, Number(new URL(url).port)))

    let restarted = Promise.resolve('')
    const onAttempt = vi.fn(() => {
      if (onAttempt.mock.calls.length === 5) restarted = restart()
    })
    const retry = { retries: 1000, delay: 50, maxDelay: 200 }
    const items = numbered(5000, n => (n % 2 ? { n } : Object.freeze({ n })))
    const rejected = await rejectedOf(items, things, { size: 100, concurrency: 3, retry, onAttempt })
    await restarted
    expect(onAttempt.mock.calls.some(([{ error }]) => error)).toBe(true)
    // What was stored just before the crash comes back as a duplicate.
    expect(rejected.filter(([, code]) => code !== 11000)).toEqual([])
    expect(await readAll(readMongo(things.find().sort('n').project({ _id: 0 })))).toEqual(
      numbered(5000, n => ({ n })),
    )

    const reading = async () => {
      for await (const _ of readMongo(things.find(), { size: 10 })) await server.kill()
    }
    // The socket's own error comes where the driver writes before it has seen the connection close.
    const error = await failureOf(reading())
    expect(error.code ?? error.name).toMatch(
      /^(EPIPE|ECONNRESET|Mongo(Network|ServerSelection|PoolCleared)Error)$/,
    )
  })
})
