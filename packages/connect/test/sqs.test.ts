import { once } from 'node:events'
import {
  CreateQueueCommand,
  DeleteMessageBatchCommand,
  ReceiveMessageCommand,
  SQSClient,
} from '@aws-sdk/client-sqs'
import { sqsWriter } from '@batch/connect/sqs'
import { BatchError, OversizeError } from '@batch/core'
import { buildApp } from 'fauxqs'
import { afterAll, describe, expect, test } from 'vitest'
import { configFor, oneIn, proxyTo, refusal, run } from './aws-emulators.js'
import { numbered, writeAll } from './rows.js'

// The emulator's own `start` listens on every interface.
const app = buildApp({ logger: false })
const emulator = await app.listen({ port: 0, host: '127.0.0.1' })
afterAll(() => app.close())
const proxy = await proxyTo(emulator, 'SendMessageBatch')
const direct = new SQSClient(configFor(emulator))
const client = new SQSClient(configFor(proxy.url))
const MIB = 2 ** 20
let queues = 0

async function newQueue(Attributes = {}) {
  const QueueName = `queue${++queues}${Attributes.FifoQueue ? '.fifo' : ''}`
  const { QueueUrl } = await direct.send(new CreateQueueCommand({ QueueName, Attributes }))
  async function messages() {
    const ask = { QueueUrl, MaxNumberOfMessages: 10, MessageAttributeNames: ['All'] }
    const { Messages = [] } = await direct.send(new ReceiveMessageCommand(ask))
    if (!Messages.length) return []
    const Entries = Messages.map(({ ReceiptHandle }, at) => ({ Id: `${at}`, ReceiptHandle }))
    await direct.send(new DeleteMessageBatchCommand({ QueueUrl, Entries }))
    return [...Messages, ...(await messages())]
  }
  const bodies = async () => (await messages()).map(({ Body }) => Body)
  return { open: options => sqsWriter(client, QueueUrl, options), messages, bodies }
}

const sizes = () => proxy.requests.map(({ Entries }) => Entries.length)
const texts = count => numbered(count, String)

/** Fails the entries that `picks`, and lets the emulator have the others. */
function failEntries(picks, failure) {
  proxy.answer = async (request, forward) => {
    const failed = request.Entries.filter(picks)
    const Entries = request.Entries.filter(entry => !failed.includes(entry))
    const { Successful = [] } = Entries.length ? await forward({ ...request, Entries }) : {}
    return { Successful, Failed: failure ? failed.map(({ Id }) => ({ Id, ...failure })) : [] }
  }
}

describe('values', () => {
  test('text and bytes go as they are, and other values as JSON', async () => {
    const { open, bodies } = await newQueue()
    await run(open, ['é\n', Buffer.from('\ufeffé'), { id: 2n ** 64n, tags: new Set(['a']) }, 0, ['\0\ud800']])
    expect(await bodies()).toEqual([
      'é\n',
      '\ufeffé',
      '{"id":18446744073709551616,"tags":["a"]}',
      '0',
      '["\\u0000\\ud800"]',
    ])
  })

  test('a character beyond the basic plane is sent, though the emulator refuses it', async () => {
    await run((await newQueue()).open, ['😀'])
    expect(proxy.requests[0].Entries[0].MessageBody).toBe('😀')
  })

  test.each([
    ['', /is empty/],
    ['a\0', /U\+0000 at 1/],
    ['\uffff', /U\+FFFF/],
    ['a\ud800', /surrogate/],
    [Buffer.from([0xff]), /not UTF-8/],
    [{ price: NaN }, /holds NaN/],
    [undefined, /no JSON form/],
  ])('%j fails alone, and is never sent', async (bad, reason) => {
    const { open, bodies } = await newQueue()
    const { failures } = await run(open, ['a', bad, 'b'])
    expect(failures).toMatchObject([{ item: bad, error: { message: expect.stringMatching(reason) } }])
    expect(await bodies()).toEqual(['a', 'b'])
    expect(sizes()).toEqual([2])
  })

  test('attributes keep their types, and a bad one fails its item', async () => {
    const { open, messages } = await newQueue()
    const good = { text: 'é', number: 1.5, bytes: Buffer.from([255]), none: undefined }
    const many = Object.fromEntries(numbered(11, n => [`a${n}`, n]))
    const bad = [{ 'AWS.x': 'a' }, { 'a b': 'a' }, { a: '' }, { a: NaN }, { a: {} }, many, new Map()]
    const { failures } = await run(open, texts(8), { attributes: n => [good, ...bad][n - 1] })
    expect(failures.map(({ item }) => item)).toEqual(texts(8).slice(1))
    expect((await messages())[0].MessageAttributes).toEqual({
      text: { DataType: 'String', StringValue: 'é' },
      number: { DataType: 'Number', StringValue: '1.5' },
      bytes: { DataType: 'Binary', BinaryValue: new Uint8Array([255]) },
    })
  })
})

describe('limits', () => {
  test.each([
    [{}, [10, 10, 5]],
    [{ size: 100 }, [10, 10, 5]],
    [{ size: 9 }, [9, 9, 7]],
    [{ size: 'auto', maxSize: 100 }, [10, 10, 5]],
    [{ bytes: 16 }, [10, 8, 7]],
  ])('with %j, requests hold %j messages', async (options, expected) => {
    await run((await newQueue()).open, texts(25), options)
    expect(sizes()).toEqual(expected)
  })

  test('a lone message goes without waiting for others', async () => {
    const { open } = await newQueue()
    await new Promise(onAttempt => open({ onAttempt }).write('a'))
    expect(sizes()).toEqual([1])
  })

  test('adjust cannot pass ten messages', async () => {
    const writer = (await newQueue()).open({ size: 2 })
    writer.adjust({ size: 50 })
    await writeAll(texts(12), writer)
    expect(sizes()).toEqual([10, 2])
  })

  test('a mebibyte is counted in UTF-8 and with attributes, whatever the options', async () => {
    const half = 'é'.repeat((MIB / 2 - 'aStringb'.length) / 2)
    const over = 'x'.repeat(MIB - 7)
    const options = { attributes: () => ({ a: 'b' }), bytes: '1GB', sizeOf: () => 1, oversize: 'alone' }
    const { failures } = await run((await newQueue()).open, [half, half, half, `${half}x`, over], options)
    expect(sizes()).toEqual([2, 1, 1])
    expect(failures).toHaveLength(1)
    expect(failures[0].error).toBeInstanceOf(OversizeError)
    expect(failures[0].error.bytes).toBe(MIB + 1)
  })

  test('a request that the service finds too long goes in halves', async () => {
    proxy.answer = ({ Entries }) => (Entries.length > 2 ? refusal('BatchRequestTooLong') : undefined)
    expect(await run((await newQueue()).open, texts(4), { retry: 0, bisect: false })).toMatchObject({
      delivered: 4,
    })
  })
})

describe('failures', () => {
  test("a message that the queue refuses goes to onFailure with the queue's reason", async () => {
    const { open, bodies } = await newQueue({ MaximumMessageSize: '1024' })
    const { reasons, retries } = await run(open, ['a', 'x'.repeat(2000), 'b'])
    expect([reasons, retries]).toEqual([[expect.stringContaining('shorter than 1024')], 0])
    expect(await bodies()).toEqual(['a', 'b'])
  })

  test.each([
    ['fails on the server', { Code: 'InternalError', SenderFault: false }, undefined],
    ['is throttled', { Code: 'RequestThrottled', SenderFault: true }, true],
    ['is missing from the reply', undefined, undefined],
  ])('only a message that %s goes again', async (_, failure, overloaded) => {
    const { open, bodies } = await newQueue()
    failEntries(({ MessageBody }) => MessageBody === '2' && proxy.requests.length === 1, failure)
    const { errors } = await run(open, texts(3))
    expect(await bodies()).toEqual(['1', '3', '2'])
    expect(errors.map(error => error.overloaded)).toEqual([overloaded])
  })

  test('a throttled request is retried with no options at all', async () => {
    const { open } = await newQueue()
    proxy.answer = () => (proxy.requests.length === 1 ? refusal('RequestThrottled') : undefined)
    expect(await writeAll(texts(3), open())).toMatchObject({ delivered: 3, retries: 1 })
  })

  test.each([
    ['a throttle that lasts', () => refusal('ThrottlingException'), 11],
    ['an outage', () => refusal('Unknown', 'down', 503), 11],
    ['a lost connection', (_request, _forward, socket) => socket.destroy() && {}, 11],
    ['an empty reply', () => ({}), 11],
    ['wrong credentials', () => refusal('InvalidClientTokenId', 'bad token', 403), 1],
    ['a wrong URL', () => refusal('InvalidParameterValue', 'Invalid value for the parameter QueueUrl'), 1],
    [
      'a forbidden key',
      ({ Entries }) => ({
        Failed: Entries.map(({ Id }) => ({ Id, Code: 'KMS.AccessDeniedException', SenderFault: true })),
      }),
      1,
    ],
  ])('%s stops the work, and rejects no item', async (_, answer, attempts) => {
    proxy.answer = answer
    const { stopped, failures } = await run((await newQueue()).open, texts(3))
    expect(stopped).toBeInstanceOf(BatchError)
    expect([stopped.failed, failures, sizes().length]).toEqual([texts(3), [], attempts])
  })

  test('a queue that does not exist stops the work', async () => {
    const { stopped, failures } = await run(
      options => sqsWriter(client, `${proxy.url}/0/none`, options),
      ['a'],
    )
    expect([stopped.cause.name, failures]).toEqual(['QueueDoesNotExist', []])
  })

  test('an abort closes the request', async () => {
    const controller = new AbortController()
    let closed: unknown
    proxy.answer = async (_request, _forward, socket) => {
      closed = once(socket, 'close')
      controller.abort()
      return closed
    }
    const { delivered } = await run((await newQueue()).open, ['a'], { signal: controller.signal })
    await closed
    expect(delivered).toBe(0)
  })
})

describe('a FIFO queue', () => {
  const ids = { groupId: n => n % 7, deduplicationId: n => n }

  test.each([1, 4, 'auto'])(
    'keeps each group in order through failures, at concurrency %s',
    async concurrency => {
      const { open, bodies } = await newQueue({ FifoQueue: 'true' })
      failEntries(oneIn(5), { Code: 'InternalError', SenderFault: false })
      const { retries } = await run(open, texts(28), { ...ids, concurrency })
      const byGroup = list => list.toSorted((a, b) => (a % 7) - (b % 7))
      expect(byGroup(await bodies())).toEqual(byGroup(texts(28)))
      expect(retries).toBeGreaterThan(0)
    },
  )

  test('gets full batches of one group under orderByKey: false', async () => {
    const { open, bodies } = await newQueue({ FifoQueue: 'true' })
    await run(open, texts(12), { ...ids, groupId: () => 'all', orderByKey: false })
    expect([sizes(), await bodies()]).toEqual([[10, 2], texts(12)])
  })

  test('stores a message once if only the reply was lost', async () => {
    const { open, bodies } = await newQueue({ FifoQueue: 'true' })
    proxy.answer = async (_, forward) => (proxy.requests.length === 1 ? (await forward()) && {} : undefined)
    await run(open, texts(3), ids)
    expect([sizes(), await bodies()]).toEqual([[3, 3], texts(3)])
  })

  test('fails an item whose id is no id', async () => {
    const { open } = await newQueue({ FifoQueue: 'true' })
    const { reasons, delivered } = await run(open, [{ g: 'a b' }, {}, { g: 'a' }], {
      groupId: ({ g }) => g,
      deduplicationId: () => 1,
    })
    expect([reasons, delivered]).toEqual([
      [expect.stringMatching(/^groupId.*'a b'/), expect.stringMatching(/undefined/)],
      1,
    ])
  })

  test('stops the work if nothing can deduplicate', async () => {
    const { stopped, failures } = await run((await newQueue({ FifoQueue: 'true' })).open, ['1'], {
      groupId: ids.groupId,
    })
    expect([stopped.cause.message, failures]).toEqual([
      expect.stringContaining('ContentBasedDeduplication'),
      [],
    ])
  })
})

test.each([
  [/^client must/, {}, 'q', {}],
  [/^groupId must/, client, 'q.fifo', {}],
  [/^key must/, client, 'q.fifo', { groupId: String, key: String }],
  [/^deduplicationId must/, client, 'q', { deduplicationId: String }],
  [/^size must/, client, 'q', { size: '5' }],
])('a bad argument is refused at once: %s', (message, given, name, options) => {
  expect(() => sqsWriter(given, `${proxy.url}/0/${name}`, options)).toThrow(message)
})
