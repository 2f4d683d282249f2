import {
  CreateStreamCommand,
  DescribeStreamCommand,
  GetRecordsCommand,
  GetShardIteratorCommand,
  KinesisClient,
} from '@aws-sdk/client-kinesis'
import { kinesisWriter } from '@batch/connect/kinesis'
import kinesalite from 'kinesalite'
import { expect, test, vi } from 'vitest'
import { configFor, listen, proxyTo, refusal, run } from './aws-emulators.js'
import { numbered } from './rows.js'

const proxy = await proxyTo(await listen(kinesalite({ createStreamMs: 0, shardLimit: 100 })), 'PutRecords')
const client = new KinesisClient(configFor(proxy.url))
const MIB = 2 ** 20
let streams = 0

async function newStream() {
  const StreamName = `stream${++streams}`
  await client.send(new CreateStreamCommand({ StreamName, ShardCount: 1 }))
  await vi.waitUntil(
    async () =>
      (await client.send(new DescribeStreamCommand({ StreamName }))).StreamDescription.StreamStatus ===
      'ACTIVE',
    { timeout: 10_000, interval: 5 },
  )
  async function records() {
    const start = { StreamName, ShardId: 'shardId-000000000000', ShardIteratorType: 'TRIM_HORIZON' }
    const { ShardIterator } = await client.send(new GetShardIteratorCommand(start))
    const { Records } = await client.send(new GetRecordsCommand({ ShardIterator }))
    return Records.map(({ Data, PartitionKey }) => ({ data: Buffer.from(Data), key: PartitionKey }))
  }
  const texts = async () => (await records()).map(({ data }) => `${data}`)
  return { open: options => kinesisWriter(client, StreamName, options), records, texts }
}

const sizes = () => proxy.requests.map(({ Records }) => Records.length)
const acceptAll = ({ Records }) => ({ Records: Records.map(() => ({ SequenceNumber: '1' })) })

test('text, bytes and JSON arrive unchanged, each with a key of its own', async () => {
  const { open, records } = await newStream()
  await run(open, ['é\0', new Uint8Array([1, 255, 2]).subarray(1, 2), { id: 2n ** 64n }])
  const stored = await records()
  expect(stored.map(({ data }) => data)).toEqual(
    ['é\0', [255], '{"id":18446744073709551616}'].map(each => Buffer.from(each)),
  )
  expect(new Set(stored.map(({ key }) => key)).size).toBe(3)
})

test('an item with a bad key or value fails alone, and is never sent', async () => {
  const { open, records } = await newStream()
  const bad = [{ key: '' }, { key: 'k'.repeat(257) }, { key: '\ud800' }, {}, { key: 'k', n: Infinity }]
  const { failures } = await run(open, [{ key: 7 }, ...bad, { key: 'é'.repeat(256) }], {
    partitionKey: ({ key }) => key,
  })
  expect(failures.map(({ item }) => item)).toEqual(bad)
  expect((await records()).map(({ key }) => key)).toEqual(['7', 'é'.repeat(256)])
  expect(sizes()).toEqual([2])
})

test('a request holds at most 500 records', async () => {
  await run((await newStream()).open, numbered(501), { size: Infinity })
  expect(sizes()).toEqual([500, 1])
})

test('a request holds at most 10 MiB, keys included', async () => {
  // The emulator knows only the older limit of 5 MiB.
  proxy.answer = acceptAll
  const items = [5 * MIB - 2, 5 * MIB - 2, 1, 10 * MIB - 1].map(bytes => Buffer.alloc(bytes))
  const { failures } = await run((await newStream()).open, items, { partitionKey: () => 'é' })
  expect([sizes(), failures.map(({ error }) => error.name)]).toEqual([[2, 1], ['OversizeError']])
})

test("a record beyond the stream's own limit fails alone, with the service's reason", async () => {
  const { open, texts } = await newStream()
  const { failures } = await run(open, ['a', 'x'.repeat(MIB + 1), 'b'])
  expect(failures.map(({ error }) => error.name)).toEqual(['ValidationException'])
  expect(await texts()).toEqual(['a', 'b'])
})

test.each([
  [{ ErrorCode: 'ProvisionedThroughputExceededException' }, true],
  [{ ErrorCode: 'InternalFailure' }, undefined],
  [{}, undefined],
])('only a record answered with %j goes again, and so arrives late', async (result, overloaded) => {
  const { open, texts } = await newStream()
  proxy.answer = async (request, forward) => {
    proxy.answer = undefined
    const { Records } = await forward({ ...request, Records: request.Records.slice(1) })
    return { Records: [result, ...Records] }
  }
  const { errors } = await run(open, ['a', 'b', 'c'])
  expect([await texts(), errors.map(error => error.overloaded)]).toEqual([['b', 'c', 'a'], [overloaded]])
})

test('a throttled request is retried, and marked as overloaded', async () => {
  proxy.answer = () => (sizes().length < 3 ? refusal('ProvisionedThroughputExceededException') : undefined)
  const { delivered, errors } = await run((await newStream()).open, ['a'])
  expect([delivered, errors.map(error => error.overloaded)]).toEqual([1, [true, true]])
})

test('a reply with too few results delivers nothing', async () => {
  proxy.answer = ({ Records }) => acceptAll({ Records: Records.slice(1) })
  const { stopped, failures } = await run((await newStream()).open, ['a', 'b'])
  expect([stopped.failed, failures]).toEqual([['a', 'b'], []])
})

test('a stream that does not exist stops the work', async () => {
  const { stopped, failures } = await run(options => kinesisWriter(client, 'none', options), ['a'])
  expect([stopped.cause.name, failures, sizes()]).toEqual(['ResourceNotFoundException', [], [1]])
})

test('a stream may be given by its ARN, but not by what is no name', async () => {
  const arn = 'arn:aws:kinesis:us-east-1:000000000000:stream/events'
  proxy.answer = acceptAll
  await run(options => kinesisWriter(client, arn, options), ['a'])
  expect(proxy.requests[0].StreamARN).toBe(arn)
  expect(() => kinesisWriter(client, 'two words')).toThrow(/^streamName must/)
})
