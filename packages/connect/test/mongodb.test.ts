import { mongoWriter, readMongo } from '@batch/connect/mongodb'
import { Long, MongoBulkWriteError, MongoClient } from 'mongodb'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { mongoStandIn } from './mongo-stand-in.js'
import { failureOf, numbered, writeAll } from './rows.js'

const documents = count => numbered(count, _id => ({ _id }))
const collecting = list => failures =>
  list.push(...failures.map(({ item, error }) => [item._id ?? item, error.code ?? error.name]))

describe('the real driver, against a stand-in', () => {
  async function collection(answer) {
    const commands = []
    const server = await mongoStandIn(command => commands.push(command) && answer(command, commands.length))
    const client = new MongoClient(server.url)
    onTestFinished(() => client.close().then(server.close))
    return [client.db().collection('things'), commands]
  }
  const refusing = codeOf => command => {
    const writeErrors = command.documents.flatMap(({ _id }, index) =>
      codeOf(_id) ? { index, code: codeOf(_id), errmsg: `no ${_id}` } : [],
    )
    return { n: command.documents.length - writeErrors.length, writeErrors }
  }

  test('each write error goes to its own item, though the driver splits the batch', async () => {
    const [things, commands] = await collection(refusing(id => ({ 2: 11000, 9: 121 })[id]))
    const rejected = []
    const stats = await writeAll(
      documents(10),
      mongoWriter(things, { retry: 2, onFailure: collecting(rejected) }),
    )
    expect([rejected, stats.delivered, stats.retries]).toEqual([
      [
        [2, 11000],
        [9, 121],
      ],
      8,
      0,
    ])
    expect(commands.length).toBeGreaterThan(1)
    expect(commands.map(command => command.ordered)).not.toContain(true)
  })

  test('a passing write error sends only its item again', async () => {
    const conflicts = [112]
    const [things, commands] = await collection(command => {
      const code = conflicts.pop()
      return refusing(id => id === 2 && code)(command)
    })
    await writeAll(documents(3), mongoWriter(things, { retry: 1 }))
    expect(commands.map(command => command.documents.length)).toEqual([3, 1])
  })

  test.each([
    { writeErrors: [{ index: 0, code: 134, errmsg: 'no majority yet' }] },
    { writeErrors: [{ index: 0, code: 16500, errmsg: 'too many requests' }] },
    { ok: 0, code: 462, errmsg: 'rate limit' },
    { ok: 0, code: 99999, errmsg: 'new', errorLabels: ['RetryableWriteError'] },
  ])('the answer %j is retried', async answer => {
    const [things] = await collection((_, count) => (count === 1 ? { n: 0, ...answer } : { n: 1 }))
    const stats = await writeAll(documents(1), mongoWriter(things, { retry: 1, onFailure() {} }))
    expect(stats).toMatchObject({ delivered: 1, retries: 1 })
  })

  test('a pool that was cleared by a network error is retried', async () => {
    const cleared = Object.assign(new Error('interrupted'), { name: 'PoolClearedOnNetworkError' })
    const bulkWrite = vi.fn().mockRejectedValueOnce(cleared)
    expect(await writeAll(documents(1), mongoWriter({ bulkWrite }, { retry: 1 }))).toMatchObject({
      delivered: 1,
    })
  })

  test('a write to a socket that the server has just closed is retried', async () => {
    // The driver passes this error of Node's on, without making a MongoNetworkError of it.
    const ended = Object.assign(new Error('This socket has been ended by the other party'), { code: 'EPIPE' })
    const bulkWrite = vi
      .fn()
      .mockRejectedValueOnce(new MongoBulkWriteError(ended, { getWriteConcernError() {} }))
    expect(await writeAll(documents(1), mongoWriter({ bulkWrite }, { retry: 1 }))).toMatchObject({
      delivered: 1,
      retries: 1,
    })
  })

  test('a view stops the work, and no document is blamed', async () => {
    const [things] = await collection(refusing(() => 166))
    const onFailure = vi.fn()
    const error = await failureOf(writeAll(documents(2), mongoWriter(things, { onFailure })))
    expect([error.cause.code, onFailure.mock.calls]).toEqual([166, []])
  })

  test('a lost connection is retried, and never blamed on the documents', async () => {
    const [things, commands] = await collection(() => undefined)
    const onFailure = vi.fn()
    const error = await failureOf(writeAll(documents(2), mongoWriter(things, { retry: 1, onFailure })))
    expect([error.failed.length, commands.length, onFailure.mock.calls]).toEqual([2, 2, []])
  })

  test.each([[[]], [[{ index: 0, code: 11000, errmsg: 'twice' }]]])(
    'an unmet write concern is no success (%j)',
    async writeErrors => {
      const [things] = await collection(() => ({
        n: 1,
        writeErrors,
        writeConcernError: { code: 64, errmsg: 'no majority' },
      }))
      const error = await failureOf(writeAll(documents(2), mongoWriter(things, { onFailure() {} })))
      expect([error.failed.length, error.message]).toEqual([2, expect.stringContaining('no majority')])
    },
  )

  test('a document that cannot be encoded is rejected alone', async () => {
    const [things] = await collection(refusing(() => 0))
    const [loop, rejected] = [{ _id: 2 }, []]
    loop.self = loop
    const stats = await writeAll(
      [{ _id: 1 }, loop, 'text'],
      mongoWriter(things, { onFailure: collecting(rejected) }),
    )
    expect([stats.delivered, rejected]).toEqual([
      1,
      [
        [2, 'BSONError'],
        ['text', 'RowError'],
      ],
    ])
  })

  test('an item can stand for any operation', async () => {
    const [things, commands] = await collection(() => ({ n: 1 }))
    const operation = id => ({
      updateOne: { filter: { _id: id }, update: { $inc: { seen: 1 } }, upsert: true },
    })
    await writeAll([7], mongoWriter(things, { operation }))
    expect(commands[0].updates).toEqual([{ q: { _id: 7 }, u: { $inc: { seen: 1 } }, upsert: true }])
  })

  const change = id =>
    id < 0
      ? { deleteOne: { filter: { _id: -id } } }
      : { replaceOne: { filter: { _id: id }, replacement: {}, upsert: true } }
  const changesIn = ({ updates = [], deletes = [] }) => [
    ...updates.map(({ q }) => q._id),
    ...deletes.map(({ q }) => -q._id),
  ]

  test('writes to one document keep their order', async () => {
    const [things, commands] = await collection(() => ({ n: 1 }))
    await writeAll([2, -1, 1], mongoWriter(things, { operation: change }))
    expect(commands.flatMap(changesIn)).toEqual([2, -1, 1])
  })

  test.each([
    ['go on after one that is refused', 121, [[1, 2, 3], [3], [-2]], [[2, 121]]],
    ['wait for one that is retried', 112, [[1, 2, 3], [2, 3], [-2]], []],
  ])('writes in order %s', async (_, code, sent, failed) => {
    const [things, commands] = await collection((_, count) =>
      count === 1 ? { n: 1, writeErrors: [{ index: 1, code, errmsg: 'no' }] } : { n: 1 },
    )
    const rejected = []
    const options = { operation: change, retry: { retries: 1, delay: 1 }, onFailure: collecting(rejected) }
    await writeAll([1, 2, 3, -2], mongoWriter(things, options))
    expect([commands.map(changesIn), rejected]).toEqual([sent, failed])
  })

  test.each([
    ['text', () => 'x'.repeat(20e6)],
    ['binary', () => Buffer.alloc(20e6)],
  ])('a document with 20 MB of %s is rejected alone', async (_, body) => {
    const [things, commands] = await collection(refusing(() => 0))
    const rejected = []
    const rows = [{ _id: 1 }, { _id: 2, body: body(), more: 1 }, { _id: 3 }]
    await writeAll(rows, mongoWriter(things, { onFailure: list => rejected.push(...list) }))
    expect(rejected.map(({ item, error }) => [item._id, error.message])).toEqual([
      [2, expect.stringContaining('larger than')],
    ])
    expect(commands.flatMap(command => command.documents)).toEqual([{ _id: 1 }, { _id: 3 }])
  })

  test('a read that is left early kills its cursor', async () => {
    const cursor = { id: Long.fromNumber(5), ns: 'test.things', firstBatch: documents(2) }
    const [things, commands] = await collection(command => (command.find ? { cursor } : {}))
    for await (const rows of readMongo(things.find(), { size: 2 })) {
      expect(rows).toEqual(documents(2))
      break
    }
    expect(commands).toMatchObject([{ find: 'things', batchSize: 2 }, { killCursors: 'things' }])
  })
})
