import { randomUUID } from 'node:crypto'
import { PassThrough } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { dynamoWriter } from '@batch/connect/dynamodb'
import { elasticWriter } from '@batch/connect/elasticsearch'
import { kinesisWriter } from '@batch/connect/kinesis'
import { mongoWriter } from '@batch/connect/mongodb'
import { mysqlWriter } from '@batch/connect/mysql'
import { postgresWriter } from '@batch/connect/postgres'
import { sqliteWriter } from '@batch/connect/sqlite'
import { sqsWriter } from '@batch/connect/sqs'
import { readXlsx, xlsxWriter } from '@batch/connect/xlsx'
import { rateLimiter } from '@batch/core'
import mysql from 'mysql2/promise'
import pg from 'pg'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MYSQL_URL, POSTGRES_URL } from '../../../testing/addresses.js'
import { BulkStandIn } from '../../../testing/bulk-stand-in.js'
import { describeWith } from '../../../testing/services.js'
import { openSqlite } from './open-sqlite.js'
import { failureOf, writeAll } from './rows.js'

const message = (tag, content = `{"id":${tag}}`) => ({ tag, content })
const parse = ({ content }) => JSON.parse(content)

async function serverTable(pool, writer, rowsOf) {
  const table = `payload_${randomUUID().slice(0, 8)}`
  await pool.query(`CREATE TABLE ${table} (id int PRIMARY KEY)`)
  onTestFinished(() => pool.query(`DROP TABLE ${table}`).then(() => pool.end()))
  const stored = async () => rowsOf(await pool.query(`SELECT * FROM ${table} ORDER BY id`))
  return { open: options => writer(pool, table, options), stored }
}

/** A client of the AWS SDK, or a collection. `take` adds to the stored rows, and returns the reply. */
function fake(open, take) {
  const rows = []
  const call = async request => take(request.input ?? request, rows)
  return { open: options => open({ send: call, bulkWrite: call }, options), stored: () => rows }
}

const openPostgres = () => new pg.Pool({ connectionString: POSTGRES_URL })
const openMysql = () => mysql.createPool(MYSQL_URL)

const SINKS = {
  postgres: () => serverTable(openPostgres(), postgresWriter, r => r.rows),
  mysql: () => serverTable(openMysql(), mysqlWriter, ([rows]) => rows),
  sqlite() {
    const db = openSqlite('CREATE TABLE t (id INTEGER PRIMARY KEY)')
    return {
      open: options => sqliteWriter(db, 't', options),
      stored: () => db.prepare('SELECT * FROM t').all(),
    }
  },
  mongodb: () =>
    fake(mongoWriter, (writes, rows) => rows.push(...writes.map(each => each.insertOne.document))),
  async elasticsearch() {
    const server = new BulkStandIn()
    const url = await server.start()
    onTestFinished(() => server.stop())
    return {
      open: options => elasticWriter(url, 'things', { id: ({ tag }) => tag, ...options }),
      stored: () => Object.values(Object.fromEntries(server.documents('things'))),
    }
  },
  sqs: () =>
    fake(
      (client, options) => sqsWriter(client, 'http://127.0.0.1/q.fifo', { groupId: m => m.tag, ...options }),
      ({ Entries }, rows) => {
        rows.push(...Entries.map(({ MessageBody }) => JSON.parse(MessageBody)))
        return { Successful: Entries }
      },
    ),
  kinesis: () =>
    fake(
      (client, options) => kinesisWriter(client, 'things', { partitionKey: m => m.tag, ...options }),
      ({ Records }, rows) => {
        rows.push(...Records.map(({ Data }) => JSON.parse(Data)))
        return { Records: Records.map(() => ({ SequenceNumber: '1' })) }
      },
    ),
  dynamodb: () =>
    fake(
      (client, options) => dynamoWriter(client, 'things', options),
      ({ RequestItems }, rows) => {
        if (!RequestItems) return { Table: { KeySchema: [{ AttributeName: 'id' }] } }
        rows.push(...RequestItems.things.map(({ PutRequest }) => ({ id: Number(PutRequest.Item.id.N) })))
        return { UnprocessedItems: {} }
      },
    ),
  xlsx() {
    const file = new PassThrough()
    const bytes = buffer(file).catch(error => error)
    async function stored() {
      const rows = []
      for await (const some of readXlsx(await bytes)) rows.push(...some)
      return rows
    }
    return { open: options => xlsxWriter(file, options), stored }
  },
}

function testSink(name) {
  test(`${name} lists its pending items, and close gives back those that it could not send`, async () => {
    const writer = (await SINKS[name]()).open({ payload: parse, maxPending: 1 })
    const messages = [message(1), message(2), message(3)]
    writer.pause()
    for (const each of messages) writer.write(each)
    await new Promise(setImmediate)
    expect([writer.pendingItems(), writer.status.waiting]).toEqual([messages, 2])
    expect(await failureOf(writer.close({ timeout: 1 }))).toMatchObject({ failed: [], unsent: messages })
  })

  test(`${name} stores each payload, and an item whose payload throws fails alone`, async () => {
    const { open, stored } = await SINKS[name]()
    const messages = [message(1), message(2, 'no JSON'), message(3)]
    const [payload, onDelivered, onFailure] = [vi.fn(parse), vi.fn(), vi.fn()]
    await writeAll(messages, open({ payload, onDelivered, onFailure, retry: 2 }))
    expect(await stored()).toEqual([{ id: 1 }, { id: 3 }])
    expect(onDelivered.mock.calls.flat(2)).toEqual([messages[0], messages[2]])
    expect(payload.mock.calls).toEqual(messages.map(each => [each]))
    expect(onFailure.mock.calls).toEqual([[[{ item: messages[1], error: expect.any(SyntaxError) }]]])
  })
}

const SERVERS = {
  postgres: [openPostgres, 'POSTGRES_URL'],
  mysql: [openMysql, 'MYSQL_URL'],
}
for (const name of Object.keys(SINKS)) {
  const [connect, variable] = SERVERS[name] ?? []
  const probe = (pool = connect()) => pool.query('SELECT 1').finally(() => pool.end())
  if (connect)
    await describeWith({ name, remedy: `start one, or set ${variable}`, probe }, () => testSink(name))
  else testSink(name)
}

test('a workbook tells onDelivered of its rows only once it is whole', async () => {
  const onDelivered = vi.fn()
  const [whole, discarded] = [1, 2].map(() => xlsxWriter(new PassThrough().resume(), { onDelivered }))
  whole.write({ id: 1 })
  discarded.write({ id: 2 })
  await Promise.all([whole.flush(), discarded.flush()])
  expect(onDelivered).not.toHaveBeenCalled()

  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  await Promise.all([whole.close(), discarded[Symbol.asyncDispose]()])
  expect(onDelivered.mock.calls).toEqual([[[{ id: 1 }]]])
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('close()'))
})

test('close with a timeout gives up on a table whose key is still being asked for', async () => {
  const writer = dynamoWriter({ send: () => new Promise(() => {}) }, 'things', { payload: parse })
  writer.write(message(1))
  const { cause, unsent } = await failureOf(writer.close({ timeout: 1 }))
  expect([cause.name, unsent]).toEqual(['TimeoutError', [message(1)]])
})

describe('under payload', () => {
  test('every callback gets the items, also through a bisect', async () => {
    const messages = [message(1), message(2, '{"id":1}'), message(3)]
    const seen = {}
    const noting =
      (name, result, itemsOf) =>
      (...given) => {
        seen[name] = new Set([...(seen[name] ?? []), ...itemsOf(...given)])
        return result
      }
    const payload = vi.fn(parse)
    const writer = SINKS.sqlite().open({
      payload,
      bytes: 100,
      key: noting('key', 1, item => [item]),
      sizeOf: noting('sizeOf', 1, item => [item]),
      flushWhen: noting('flushWhen', false, items => items),
      splitBefore: noting('splitBefore', false, (item, items) => [...items, item]),
      rate: ['100/s', rateLimiter({ limit: 100, per: 1, cost: noting('cost', 1, items => items) })],
      onAttempt: noting('onAttempt', undefined, ({ items, failures }) =>
        items.concat(failures.map(({ item }) => item)),
      ),
      onFailure: noting('onFailure', undefined, failures => failures.map(({ item }) => item)),
    })
    await writeAll(messages, writer)
    const { onFailure, ...others } = seen
    expect([...onFailure]).toEqual([messages[1]])
    expect(Object.values(others)).toEqual(Array(6).fill(new Set(messages)))
    expect(payload).toHaveBeenCalledTimes(3)
  })

  test('an adjusted rate counts the items', async () => {
    const cost = vi.fn(() => 1)
    const writer = SINKS.sqlite().open({ payload: parse })
    writer.adjust({ rate: { limit: 9, per: 1, cost } })
    await writeAll([message(1)], writer)
    expect(cost).toHaveBeenCalledWith([message(1)])
  })

  test('equal items each have their own payload', async () => {
    const { open, stored } = SINKS.sqlite()
    let id = 0
    await writeAll(['same', 'same'], open({ payload: () => ({ id: ++id }) }))
    expect(stored()).toEqual([{ id: 1 }, { id: 2 }])
  })

  test('bytes measures the payload, and an OversizeError has the item', async () => {
    const onFailure = vi.fn()
    const { open, stored } = SINKS.mongodb()
    await writeAll([5, 500], open({ bytes: 100, payload: n => ({ text: 'x'.repeat(n) }), onFailure }))
    expect(stored()).toEqual([{ text: 'xxxxx' }])
    expect(onFailure.mock.calls).toMatchObject([
      [[{ item: 500, error: { name: 'OversizeError', item: 500 } }]],
    ])
  })

  test.each(['no JSON', '{"unknown":1}'])('the BatchError for %s lists items', async content => {
    const messages = [message(1, content), message(2), message(3)]
    const writer = SINKS.sqlite().open({ payload: parse, size: 1, flatten: true })
    const { failed, unsent } = await failureOf(writeAll([messages], writer))
    expect([failed, unsent]).toEqual([messages.slice(0, 1), messages.slice(1)])
    expect([writer.failed, writer.unsent]).toEqual([failed, unsent])
  })

  test('a promise is not stored as an empty row', async () => {
    const { open, stored } = SINKS.sqlite()
    const error = await failureOf(writeAll([message(1, 'no JSON')], open({ payload: async m => parse(m) })))
    expect([error.message, stored()]).toEqual([expect.stringMatching(/payload .* not a promise/), []])
  })

  test('options that cannot work are refused at once', () => {
    expect(() => SINKS.sqlite().open({ payload: 'content' })).toThrow(/payload must be a function/)
    expect(() => SINKS.sqlite().open({ payload: parse, flushWhen: [1] })).toThrow(/flushWhen must be/)
    expect(() => SINKS.mongodb().open({ payload: parse, operation: parse })).toThrow(
      /left out with operation/,
    )
  })
})
