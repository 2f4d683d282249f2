import { once } from 'node:events'
import { CreateTableCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb'
import { DynamoDBDocumentClient, NumberValue, paginateScan } from '@aws-sdk/lib-dynamodb'
import { dynamoWriter } from '@batch/connect/dynamodb'
import dynalite from 'dynalite'
import { describe, expect, test } from 'vitest'
import { configFor, listen, oneIn, proxyTo, refusal, run } from './aws-emulators.js'
import { numbered } from './rows.js'

const emulator = await listen(dynalite({ createTableMs: 0 }))
const proxy = await proxyTo(emulator, 'BatchWriteItem')
const direct = DynamoDBDocumentClient.from(new DynamoDBClient(configFor(emulator)))
const client = new DynamoDBClient(configFor(proxy.url))
const documentClient = marshallOptions =>
  DynamoDBDocumentClient.from(new DynamoDBClient(configFor(proxy.url)), { marshallOptions })
let tables = 0

async function newTable(key = { id: 'N' }, through = client) {
  const TableName = `table${++tables}`
  await direct.send(
    new CreateTableCommand({
      TableName,
      BillingMode: 'PAY_PER_REQUEST',
      KeySchema: Object.keys(key).map((AttributeName, at) => ({
        AttributeName,
        KeyType: at ? 'RANGE' : 'HASH',
      })),
      AttributeDefinitions: Object.entries(key).map(([AttributeName, AttributeType]) => ({
        AttributeName,
        AttributeType,
      })),
    }),
  )
  // The emulator makes the table active on a timer, which is due before this one.
  await new Promise(resolve => setTimeout(resolve, 5))
  async function stored() {
    const items = []
    for await (const { Items } of paginateScan({ client: direct }, { TableName })) items.push(...Items)
    return items.sort((a, b) => a.id - b.id)
  }
  return { open: options => dynamoWriter(through, TableName, options), stored }
}

const putsOf = ({ RequestItems }) => Object.values(RequestItems)[0]
const sizes = () => proxy.requests.map(request => putsOf(request).length)

/** Leaves the items that `picks` unprocessed, and gives them back in another order and spelling. */
function leaveUnprocessed(picks) {
  proxy.answer = async (request, forward) => {
    const [[table, puts]] = Object.entries(request.RequestItems)
    const left = puts.filter(({ PutRequest }) => picks(PutRequest.Item))
    const rest = puts.filter(put => !left.includes(put))
    if (rest.length) await forward({ RequestItems: { [table]: rest } })
    const respelt = JSON.parse(JSON.stringify(left.toReversed()).replaceAll(/"N":"(\d+)"/g, '"N":"$1.0"'))
    return { UnprocessedItems: left.length ? { [table]: respelt } : {} }
  }
}

describe('values', () => {
  test.each([
    ['a plain client', client],
    ['a document client', documentClient()],
  ])('come back as they were written, through %s', async (_, through) => {
    const { open, stored } = await newTable({ id: 'N' }, through)
    const bytes = new Uint8Array([0, 255])
    const item = {
      id: 1,
      scalars: ['', 'é😀\0', -1.5e-7, 10n ** 37n + 1n, true, null, bytes],
      sets: { text: new Set(['a']), numbers: new Set([1, 2]), bytes: new Set([bytes]) },
      empty: [{}, []],
    }
    await run(open, [item, new Map([['id', 2]])])
    expect(await stored()).toEqual([item, { id: 2 }])
  })

  const circle = {}
  circle.self = circle
  test.each([
    [NaN, /'a.b' is NaN/],
    [-Infinity, /is -Infinity/],
    [undefined, /is undefined/],
    [Array(1), /'a.b.0' is undefined/],
    [new Date(0), /instance of Date/],
    [new Float32Array(1), /instance of Float32Array/],
    [() => {}, /is a function/],
    [2 ** 53, /use a bigint/],
    [10n ** 38n + 1n, /38 digits/],
    [1e-131, /range/],
    ['\ud800', /surrogate/],
    [new Set(), /empty Set/],
    [new Set([1, 'a']), /not all text/],
    [new Map([[1, 1]]), /not a string/],
    [JSON.parse('{"__proto__":1}'), /__proto__/],
    [circle, /holds itself/],
  ])('a bad value fails alone, and is never sent: %#', async (b, reason) => {
    const { reasons, delivered } = await run((await newTable()).open, [
      { id: 1 },
      { id: 2, a: { b } },
      { id: 3 },
    ])
    expect([reasons, delivered, sizes()]).toEqual([[expect.stringMatching(reason)], 2, [2]])
  })

  test('a document client may allow undefined and instances', async () => {
    const through = documentClient({ removeUndefinedValues: true, convertClassInstanceToMap: true })
    const { open, stored } = await newTable({ id: 'N' }, through)
    class Row {
      id = 1
      note = undefined
    }
    const { failed } = await run(open, [new Row(), { id: 2, at: new Date() }])
    expect([await stored(), failed]).toEqual([[{ id: 1 }], 1])
  })

  test('an item without a proper key fails alone', async () => {
    const items = [{ id: 1 }, { id: '1', at: 'a' }, { id: 1, at: '' }, 'text', { id: 1, at: 'a' }]
    const { reasons, delivered } = await run((await newTable({ id: 'N', at: 'S' })).open, items)
    expect(reasons).toEqual(
      [/no 'at'/, /'id' must be a number/, /not empty/, /plain object/].map(each =>
        expect.stringMatching(each),
      ),
    )
    expect(delivered).toBe(1)
  })

  test("what only the service can refuse fails alone, with the service's reason", async () => {
    const { open, stored } = await newTable({ id: 'S' })
    const { failures } = await run(open, [{ id: '1' }, { id: 'k'.repeat(2049) }, { id: '2' }])
    expect(failures.map(({ error }) => error.name)).toEqual(['ValidationException'])
    expect(await stored()).toEqual([{ id: '1' }, { id: '2' }])
  })
})

describe('limits', () => {
  test('a request holds at most 25 items', async () => {
    await run((await newTable()).open, numbered(60), { size: 1000 })
    expect(sizes()).toEqual([25, 25, 10])
  })

  test('an item may take 400 KiB, with its names and containers', async () => {
    const rest = 'id'.length + 2 + 'list'.length + 3 + 1
    const item = (id, more) => ({ id, list: ['x'.repeat(400 * 1024 - rest + more)] })
    const { failures, delivered } = await run((await newTable()).open, [item(1, 0), item(2, 1)])
    expect([delivered, failures.map(({ error }) => error.name)]).toEqual([1, ['OversizeError']])
  })

  test('a request stays within 16 MB as it is sent, escapes included', async () => {
    proxy.answer = () => ({ UnprocessedItems: {} })
    await run(
      (await newTable()).open,
      numbered(7, id => ({ id, text: '\0'.repeat(400_000) })),
    )
    expect(sizes()).toEqual([6, 1])
  })
})

describe('a repeated key', () => {
  test.each([
    ['N', [1, 1n, NumberValue.from('1.0'), NumberValue.from('10e-1')]],
    ['N', [0, -0, NumberValue.from('-0.0')]],
    ['B', [Buffer.from([1]), new Uint8Array([0, 1]).subarray(1), new Uint8Array([1]).buffer]],
  ])('of the type %s is known however it is spelt', async (type, ids) => {
    const { open, stored } = await newTable({ id: type })
    const { errors } = await run(
      open,
      ids.map((id, version) => ({ id, version })),
    )
    expect([await stored(), errors]).toMatchObject([[{ version: ids.length - 1 }], []])
  })

  test.each([1, 4, 'auto'])(
    'ends as its last write through retries, at concurrency %s',
    async concurrency => {
      const { open, stored } = await newTable()
      leaveUnprocessed(oneIn(4))
      const items = numbered(90, version => ({ id: (version - 1) % 30, version }))
      const { delivered } = await run(open, items, { concurrency })
      expect([await stored(), delivered]).toEqual([items.slice(-30), 90])
    },
  )

  test('does not wait for other keys', async () => {
    const { open } = await newTable()
    let release = () => {}
    const second = new Promise(resolve => (release = resolve))
    proxy.answer = () => (sizes().length === 1 ? second : release())
    expect(await run(open, numbered(20), { concurrency: 4 })).toMatchObject({ delivered: 20 })
  })

  test('keeps its earlier write if the later is bad', async () => {
    const { open, stored } = await newTable()
    await run(open, [{ id: 1 }, { id: 1, twice: new Set([1, 1n]) }])
    expect(await stored()).toEqual([{ id: 1 }])
  })

  test('loses nothing if primaryKey leaves out the sort key', async () => {
    const { open, stored } = await newTable({ id: 'N', at: 'N' })
    await run(
      open,
      numbered(3, at => ({ id: 1, at })),
      { primaryKey: ['id'] },
    )
    expect(await stored()).toHaveLength(3)
  })
})

describe('failures', () => {
  test('only unprocessed items go again, marked as overloaded', async () => {
    leaveUnprocessed(({ id }) => sizes().length === 1 && id.N % 2 === 0)
    const { errors } = await run((await newTable()).open, numbered(5))
    expect(putsOf(proxy.requests[1]).map(put => put.PutRequest.Item.id.N)).toEqual(['2', '4'])
    expect(errors).toMatchObject([{ overloaded: true }])
  })

  test.each([
    refusal('ProvisionedThroughputExceededException'),
    refusal('InternalServerError', 'down', 500),
    refusal('UnrecognizedClientException'),
    {},
    { UnprocessedItems: { table: [{ PutRequest: { Item: { id: { N: '9' } } } }] } },
    { UnprocessedItems: { table: [{}] } },
  ])('the lasting reply %j stops the work, and rejects no item', async reply => {
    proxy.answer = () => reply
    const { stopped, failures } = await run((await newTable()).open, numbered(2))
    expect([stopped.failed, failures]).toEqual([numbered(2), []])
  })

  test.each([undefined, ['id']])('a missing table stops the work, with primaryKey %j', async primaryKey => {
    const { stopped, failures } = await run(options => dynamoWriter(client, 'none', options), numbered(2), {
      primaryKey,
    })
    expect([stopped.cause.name, failures]).toEqual(['ResourceNotFoundException', []])
    expect([...stopped.failed, ...stopped.unsent]).toEqual(numbered(2))
  })
})

describe("the table's description", () => {
  test('is asked for again after a throttle, and flush waits for it', async () => {
    const { open, stored } = await newTable()
    let asked = 0
    proxy.answerOthers = () => (++asked < 3 ? refusal('ThrottlingException') : undefined)
    const writer = open({ retry: { delay: 1 } })
    for (const item of numbered(2)) writer.write(item)
    await writer.flush()
    expect([await stored(), asked]).toEqual([numbered(2), 3])
  })

  test('is not needed with primaryKey, as the error says where it is forbidden', async () => {
    const { open } = await newTable()
    proxy.answerOthers = () => refusal('AccessDeniedException')
    expect((await run(open, numbered(2))).stopped.message).toMatch(/primaryKey/)
    expect(await run(open, numbered(2), { primaryKey: ['id'] })).toMatchObject({ delivered: 2 })
  })

  test('is given up when the writer is destroyed', async () => {
    const writer = (await newTable()).open()
    const closed = new Promise(resolve => {
      proxy.answerOthers = (_request, _forward, socket) => {
        writer.destroy()
        return once(socket, 'close').then(() => resolve() ?? {})
      }
    })
    writer.write({ id: 1 })
    await closed
    expect(writer.unsent).toEqual([{ id: 1 }])
  })
})
