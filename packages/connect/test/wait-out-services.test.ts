import { DynamoDBClient } from '@aws-sdk/client-dynamodb'
import { KinesisClient } from '@aws-sdk/client-kinesis'
import { SQSClient } from '@aws-sdk/client-sqs'
import { dynamoWriter } from '@batch/connect/dynamodb'
import { elasticWriter } from '@batch/connect/elasticsearch'
import { kinesisWriter } from '@batch/connect/kinesis'
import { mongoWriter } from '@batch/connect/mongodb'
import { sqsWriter } from '@batch/connect/sqs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { BulkStandIn, refusal as bulkRefusal } from '../../../testing/bulk-stand-in.js'
import { configFor, proxyTo, refusal, run } from './aws-emulators.js'
import { numbered } from './rows.js'

const waiting = { waitOut: '30s', retry: { retries: 0, delay: 1, maxDelay: 2 } }

// Each test answers every request itself, so there is no emulator behind these.
const sqs = await proxyTo(undefined, 'SendMessageBatch')
const kinesis = await proxyTo(undefined, 'PutRecords')
const dynamo = await proxyTo(undefined, 'BatchWriteItem')
const toDynamo = options => dynamoWriter(new DynamoDBClient(configFor(dynamo.url)), 'things', options)

describe.each([
  {
    name: 'sqsWriter',
    proxy: sqs,
    open: options =>
      sqsWriter(new SQSClient({ ...configFor(sqs.url), md5: false }), `${sqs.url}/1/q`, options),
    take: ({ Entries }) => ({ Successful: Entries.map(({ Id }) => ({ Id })) }),
  },
  {
    name: 'kinesisWriter',
    proxy: kinesis,
    open: options => kinesisWriter(new KinesisClient(configFor(kinesis.url)), 'things', options),
    take: ({ Records }) => ({ Records: Records.map(() => ({ SequenceNumber: '1' })) }),
  },
  {
    name: 'dynamoWriter',
    proxy: dynamo,
    open: options => toDynamo({ ...options, primaryKey: ['id'] }),
    take: () => ({ UnprocessedItems: {} }),
  },
])('$name under waitOut', ({ proxy, open, take }) => {
  test('outlasts a throttle, a server error and a lost connection', async () => {
    const answers = [
      () => refusal('ThrottlingException'),
      () => refusal('InternalFailure', 'down', 500),
      socket => socket.destroy() && {},
    ]
    proxy.answer = (request, _, socket) => answers.shift()?.(socket) ?? take(request)
    const { delivered, errors } = await run(open, numbered(3), waiting)
    expect([delivered, errors.map(({ outage }) => outage)]).toEqual([3, [true, true, true]])
  })

  test('stops for a wrong name, and blames no item', async () => {
    proxy.answer = () => refusal('ResourceNotFoundException')
    const { stopped, failures } = await run(open, numbered(3), waiting)
    expect([stopped.failed.length, failures, proxy.requests.length]).toEqual([3, [], 1])
  })
})

describe('dynamoWriter', () => {
  test('waits to learn its key, up to the limit', async () => {
    const answers = numbered(3, () => refusal('ThrottlingException'))
    dynamo.answerOthers = () => answers.shift() ?? { Table: { KeySchema: [{ AttributeName: 'id' }] } }
    dynamo.answer = () => ({ UnprocessedItems: {} })
    expect(await run(toDynamo, numbered(2), waiting)).toMatchObject({ delivered: 2 })

    dynamo.answerOthers = () => refusal('ThrottlingException')
    const { stopped } = await run(toDynamo, numbered(1), { ...waiting, waitOut: 50 })
    expect([stopped.cause.name, stopped.unsent]).toEqual(['ThrottlingException', numbered(1)])
  })

  test.each([
    ['by default, spends no retry', undefined, 25],
    ['with a number of retries, spends one', 3, 8],
  ])('%s on an attempt that stores some items', async (_, retries, delivered) => {
    dynamo.answer = ({ RequestItems: { things } }) => ({ UnprocessedItems: { things: things.slice(2) } })
    const options = { primaryKey: ['id'], retry: { retries, delay: 1, maxDelay: 2 } }
    expect(await run(toDynamo, numbered(25), options)).toMatchObject({ delivered })
  })
})

describe('elasticWriter', () => {
  async function standIn() {
    const server = new BulkStandIn()
    const url = await server.start()
    onTestFinished(() => server.stop())
    return { server, open: options => elasticWriter(url, 'things', options) }
  }

  test.each([
    bulkRefusal(404, 'index_not_found_exception'),
    bulkRefusal(403, 'cluster_block_exception'),
    bulkRefusal(400, 'index_closed_exception'),
    bulkRefusal(429, 'es_rejected_execution_exception'),
  ])('waits out $error.type, and sets aside just the bad document', async outage => {
    const { server, open } = await standIn()
    server.onAction = () => (server.requests.length < 4 ? outage : undefined)
    const { delivered, reasons } = await run(open, [{ n: 1 }, { n: 'bad' }, { n: 3 }], waiting)
    expect([delivered, reasons]).toEqual([2, [expect.stringContaining('400')]])
  })

  test('waits out a refused login and a lost connection', async () => {
    const { server, open } = await standIn()
    const answers = [bulkRefusal(401, 'security_exception'), 'drop']
    server.onRequest = () => answers.shift()
    expect(await run(open, numbered(2), { waitOut: '30s' })).toMatchObject({ delivered: 2, retries: 2 })
  })

  test('under waitOut, finds the document that draws a 500', async () => {
    const { server, open } = await standIn()
    server.onRequest = ({ body }) => (body.includes('"id":7}') ? bulkRefusal(500, 'exception') : undefined)
    const { delivered, failures } = await run(open, numbered(16), waiting)
    expect([delivered, failures.map(({ item }) => item)]).toEqual([15, [{ id: 7 }]])
  })

  test('by default, spends no retry on an attempt that stores some documents', async () => {
    const { server, open } = await standIn()
    server.onAction = () =>
      server.documents('things').size < server.requests.length ? undefined : bulkRefusal(429, 'rejected')
    expect(await run(open, numbered(12))).toMatchObject({ delivered: 12, retries: 11 })
  })
})

test('mongoWriter waits out the network, a change of primary and a full disk', async () => {
  const bulkWrite = vi
    .fn()
    .mockRejectedValueOnce(Object.assign(new Error('lost'), { name: 'MongoNetworkError' }))
    .mockRejectedValueOnce(Object.assign(new Error('not primary'), { code: 10107 }))
    .mockRejectedValueOnce({ writeErrors: [{ index: 0, code: 14031, errmsg: 'out of disk' }] })
  const outcome = await run(options => mongoWriter({ bulkWrite }, options), numbered(2), waiting)
  expect(outcome).toMatchObject({ delivered: 2, retries: 3, failures: [] })
})
