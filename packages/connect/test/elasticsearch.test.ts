import { randomUUID } from 'node:crypto'
import { elasticWriter } from '@batch/connect/elasticsearch'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { BulkStandIn, refusal } from '../../../testing/bulk-stand-in.js'
import { fromJson } from '../src/sql/json-columns.js'
import { numbered, writeAll } from './rows.js'

const { ELASTICSEARCH_URL } = process.env

const id = item => item.id
const documents = count => numbered(count, n => ({ id: `${n}`, n }))
const byId = items => Object.fromEntries(items.map(item => [item.id, item]))
const saying = text => expect.stringMatching(text)
const throttle = refusal(429, 'es_rejected_execution_exception')

/** An index, with the means to load it and to see what became of each item. */
function target(url, index) {
  const rejected = []
  const onFailure = list => rejected.push(...list.map(({ item, error }) => [item, error.message]))
  async function load(items, options = {}) {
    const writer = elasticWriter(url, index, { onFailure, retry: { delay: 1 }, every: Infinity, ...options })
    await writeAll(items, writer)
    return writer.stats
  }
  return { url, index, rejected, load }
}

async function onStandIn() {
  const server = new BulkStandIn()
  const url = await server.start()
  onTestFinished(() => server.stop())
  return {
    ...target(url, 'things'),
    server,
    stored: async () => Object.fromEntries(server.documents('things')),
  }
}

async function call(method, path, body = undefined) {
  const headers = { 'content-type': 'application/json' }
  const response = await fetch(`${ELASTICSEARCH_URL}/${path}`, {
    method,
    headers,
    body: JSON.stringify(body),
  })
  if (!response.ok) throw new Error(await response.text())
  return response.json()
}

async function create(path, body) {
  await call('PUT', path, body)
  onTestFinished(() => call('DELETE', path))
}

async function storedIn(index) {
  await call('POST', `${index}/_refresh`)
  const { hits } = await call('GET', `${index}/_search?size=10000`)
  return Object.fromEntries(hits.hits.map(hit => [hit._id, hit._source]))
}

async function onServer() {
  const index = `test-${randomUUID()}`
  const properties = { n: { type: 'long' }, text: { type: 'text', index: false } }
  await create(index, { mappings: { dynamic: false, properties } })
  return { ...target(ELASTICSEARCH_URL, index), stored: () => storedIn(index) }
}

describe(`elasticWriter on ${ELASTICSEARCH_URL ? 'a server' : 'the stand-in'}`, () => {
  const open = ELASTICSEARCH_URL ? onServer : onStandIn

  test.each([false, true])('stores many documents as they are, in one batch (gzip: %s)', async gzip => {
    const { load, stored } = await open()
    const items = [...documents(500), { id: 'é/"😀\n', text: 'two\nlines\u2028' }]
    expect(await load(items, { id, gzip })).toMatchObject({ delivered: 501, batches: 1 })
    expect(await stored()).toEqual(byId(items))
  })

  test('has the server make up ids where there is no id option', async () => {
    const { load, stored } = await open()
    await load([{ n: 1 }, { n: 1 }])
    expect(Object.values(await stored())).toEqual([{ n: 1 }, { n: 1 }])
  })

  test("rejects a bad document alone, with the server's reason", async () => {
    const { load, stored, rejected } = await open()
    const bad = { id: 'bad', n: 'many' }
    expect(await load([bad, ...documents(2)], { id })).toMatchObject({ delivered: 2, failed: 1, retries: 0 })
    expect(rejected).toEqual([[bad, saying(/400: \w+_parsing_exception.*field \[n\]/)]])
    expect(await stored()).toEqual(byId(documents(2)))
  })

  test('rejects alone each id that would refuse the request or name another document', async () => {
    const { load, stored, rejected } = await open()
    const bad = ['', 'é'.repeat(257), undefined, null, Number.NaN, 2 ** 53, {}, '\ud800']
    const good = [0, 2n ** 64n, 'é'.repeat(256)]
    await load(
      numbered(11, n => ({ n })),
      { id: ({ n }) => [...bad, ...good][n - 1] },
    )
    expect(rejected).toEqual(numbered(8, n => [{ n }, saying(/id\(item\)/)]))
    expect(Object.keys(await stored()).sort()).toEqual(good.map(String))
  })

  test('rejects alone what is no object or has no JSON', async () => {
    const { load, stored, rejected } = await open()
    const circle = {}
    circle.self = circle
    const bad = ['{}', 7, [{}], new Date(), Buffer.from('{}'), circle, { n: Number.NaN }]
    await load([...bad, { n: 'many' }, { n: 1 }])
    expect(rejected.map(([item]) => item)).toEqual([...bad, { n: 'many' }])
    expect(Object.values(await stored())).toEqual([{ n: 1 }])
  })

  test('keeps a value from a JSON column whole, though its text has several lines', async () => {
    const { load, stored } = await open()
    await load([fromJson('{\n "id": "a",\r\n "price": 1.50\n}'), { id: 'b' }], { id })
    expect(await stored()).toEqual({ a: { id: 'a', price: 1.5 }, b: { id: 'b' } })
  })

  test('lets the later write of an id win, or the earlier under create', async () => {
    const { load, stored, rejected } = await open()
    const versions = id => numbered(2, n => ({ id, n }))
    await load(versions('a'), { id })
    await load(versions('b'), { id, action: 'create' })
    expect(await stored()).toEqual({ a: { id: 'a', n: 2 }, b: { id: 'b', n: 1 } })
    expect(rejected).toEqual([[{ id: 'b', n: 2 }, saying(/409: version_conflict/)]])
  })
})

describe.runIf(ELASTICSEARCH_URL)('elasticWriter, by how the server is set up,', () => {
  async function expectStop({ load, rejected }, reason, options = {}) {
    const stop = { name: 'BatchError', failed: documents(2), cause: { message: saying(reason) } }
    await expect(load(documents(2), options)).rejects.toMatchObject(stop)
    expect(rejected).toEqual([])
  }

  test('stops at a closed index', async () => {
    const things = await onServer()
    await call('POST', `${things.index}/_close`)
    await expectStop(things, /closed/)
  })

  test.each(['write', 'read_only_allow_delete'])('stops at the block %s', async block => {
    const things = await onServer()
    await call('PUT', `${things.index}/_settings`, { [`index.blocks.${block}`]: true })
    await expectStop(things, /cluster_block_exception/, { retry: 0 })
  })

  test.each([
    ['?pipeline=missing', /does not exist/],
    ['?require_alias=true', /404/],
    ['?no_such=1', /unrecognized parameter/],
  ])('stops at %s', async (query, reason) => {
    const { url, index } = await onServer()
    await expectStop(target(url + query, index), reason)
  })

  test('stops at a name that no index may have, and at an alias that takes no writes', async () => {
    await expectStop(target(ELASTICSEARCH_URL, 'Not Valid'), /invalid_index_name/)
    const { url, index } = await onServer()
    await call('PUT', `${index}/_alias/${index}-alias`, { is_write_index: false })
    await expectStop(target(url, `${index}-alias`), /no write index/)
  })

  test('rejects alone a document that an ingest pipeline turns down', async () => {
    const { url, index, stored } = await onServer()
    await create(`_ingest/pipeline/${index}`, {
      processors: [{ fail: { if: 'ctx.n == 2', message: 'not two' } }],
    })
    const { load, rejected } = target(`${url}?pipeline=${index}`, index)
    await load(documents(2), { id })
    expect(rejected).toEqual([[{ id: '2', n: 2 }, saying(/not two/)]])
    expect(await stored()).toEqual(byId(documents(1)))
  })

  test('rejects alone the documents that the server cannot even parse', async () => {
    const { load, rejected } = await onServer()
    const deep = numbered(1100, n => n).reduce(inner => ({ inner }), {})
    expect(await load([deep, { _id: 'a' }, { n: 1 }])).toMatchObject({ delivered: 1 })
    expect(rejected.map(([, message]) => message)).toEqual([saying(/400/), saying(/400.*_id/)])
  })

  test('writes to a data stream, which takes ids only under create', async () => {
    const name = `test-${randomUUID()}`
    await call('PUT', `_index_template/${name}`, { index_patterns: [name], data_stream: {} })
    onTestFinished(() => call('DELETE', `_index_template/${name}`))
    await create(`_data_stream/${name}`, undefined)
    const stream = target(ELASTICSEARCH_URL, name)
    const event = { id: 'a', '@timestamp': new Date() }
    await stream.load([event])
    await stream.load([event], { id, action: 'create' })
    expect(Object.keys(await storedIn(name))).toHaveLength(2)
    await expectStop(stream, /op_type of create/, { id })
  })

  test.runIf(process.env.BATCH_OWN_SERVERS)('halves a request that is too large', async () => {
    const { load, stored } = await onServer()
    const items = documents(4).map(item => ({ ...item, text: 'x'.repeat(2e6) }))
    expect(await load(items, { id, bytes: '20MB' })).toMatchObject({ delivered: 4, batches: 1, retries: 0 })
    expect(Object.keys(await stored())).toHaveLength(4)
  })
})

describe('elasticWriter', () => {
  const sizes = server => server.requests.map(({ body }) => Buffer.byteLength(body))
  const idsSent = server => server.requests.map(({ body }) => body.match(/(?<="_id":")\w+/g).join(' '))

  test('fills a body to exactly 5 MB, and sends a larger document alone', async () => {
    const { load, server } = await onStandIn()
    const frame = '{"index":{"_id":"a"}}\n{"id":"a","text":"é"}\n'
    const ofBytes = bytes => ({ id: 'a', text: `é${'x'.repeat(bytes - Buffer.byteLength(frame))}` })
    await load([4_999_900, 100, 4_999_901, 100, 5_000_001].map(ofBytes), { id })
    expect(sizes(server)).toEqual([5_000_000, 4_999_901, 100, 5_000_001])
  })

  test('sends a trickle without waiting for the end', async () => {
    const { url, stored } = await onStandIn()
    await new Promise(onAttempt => elasticWriter(url, 'things', { id, onAttempt }).write({ id: 'a' }))
    expect(await stored()).toEqual({ a: { id: 'a' } })
  })

  test('sends only the throttled items again, with no option set', async () => {
    const { url, server } = await onStandIn()
    const answers = [undefined, throttle, refusal(503, 'unavailable_shards_exception')]
    server.onAction = () => answers.shift()
    const errors = []
    await writeAll(
      documents(4),
      elasticWriter(url, 'things', { id, onAttempt: ({ error }) => errors.push(error) }),
    )
    expect(idsSent(server)).toEqual(['1 2 3 4', '2 3'])
    expect(errors).toMatchObject([{ overloaded: true }, undefined])
  })

  test('lets the last good write of an id win, whichever are throttled', async () => {
    for (let throttled = 0; throttled < 16; throttled++) {
      const { load, server, stored, rejected } = await onStandIn()
      let count = 0
      server.onAction = () => (throttled & (1 << count++) ? throttle : undefined)
      await load(
        [1, 'bad', 3, 'worse'].map(n => ({ id: 'a', n })),
        { id, retry: { delay: 0 } },
      )
      expect(await stored()).toEqual({ a: { id: 'a', n: 3 } })
      expect(rejected.map(([{ n }]) => n)).toContain('worse')
    }
  })

  test('halves on 413, and rejects only a document that is too large alone', async () => {
    const { load, server, stored, rejected } = await onStandIn()
    server.mostBytes = 200
    const large = { id: 'large', text: 'x'.repeat(200) }
    await load([large, 'no object', ...documents(20)], { id })
    expect(rejected).toEqual([
      [large, saying(/413/)],
      ['no object', saying(/must be an object/)],
    ])
    expect(await stored()).toEqual(byId(documents(20)))
  })

  test.each([
    ...[400, 401, 403, 404].map(status => ['onRequest', status, 'refused', 1]),
    ...[429, 502].map(status => ['onRequest', status, 'refused', 9]),
    ['onRequest', 200, 'no bulk reply', 1],
    ['onAction', 400, 'index_closed_exception', 1],
    ['onAction', 403, 'cluster_block_exception', 1],
    ['onAction', 404, 'index_not_found_exception', 1],
    ['onAction', 429, 'cluster_block_exception', 9],
  ])('stops, and rejects no item, where %s gives %i %s', async (hook, status, type, requests) => {
    const { load, server, rejected } = await onStandIn()
    server[hook] = () => refusal(status, type)
    const stop = { failed: documents(3), cause: { status } }
    await expect(load(documents(3), { id, retry: { delay: 0 } })).rejects.toMatchObject(stop)
    expect(rejected).toEqual([])
    expect(server.requests).toHaveLength(requests)
  })

  test.each([
    ['has ids', { id }, 'delivered', 1],
    ['has no ids', {}, 'stopped', 1],
    ['has no ids, but retries were asked for', { retry: 1 }, 'delivered', 2],
  ])('after a lost reply, where it %s', async (_, options, outcome, copies) => {
    const { load, server } = await onStandIn()
    server.onRequest = () => (server.requests.length === 1 ? 'drop' : undefined)
    expect(
      await load(documents(1), options).then(
        () => 'delivered',
        () => 'stopped',
      ),
    ).toBe(outcome)
    expect(server.documents('things').size).toBe(copies)
  })

  test.each([
    ['goes to the failure store', { status: 201, failure_store: 'used' }, /failure store/],
    ['dissect cannot match', refusal(500, 'find_match'), /find_match/],
  ])('fails alone a document that %s', async (_, outcome, reason) => {
    const { load, server, rejected } = await onStandIn()
    server.onAction = action => (action.id === '1' ? outcome : undefined)
    expect(await load(documents(3), { id })).toMatchObject({ delivered: 2, failed: 1 })
    expect(rejected).toEqual([[{ id: '1', n: 1 }, saying(reason)]])
    expect(server.requests.map(({ url }) => url.searchParams.get('filter_path'))).toEqual([
      saying(/failure_store/),
    ])
  })

  test.each([
    { code: 'ENOTFOUND', syscall: 'getaddrinfo' },
    { code: 'EAI_AGAIN', syscall: 'getaddrinfo' },
    { code: 'UND_ERR_CONNECT_TIMEOUT' },
    new AggregateError([
      { code: 'ETIMEDOUT', syscall: 'connect' },
      { code: 'ENETUNREACH', syscall: 'connect' },
    ]),
  ])('sends documents with no id again if they never arrived: %o', async cause => {
    const { load, server } = await onStandIn()
    const fetch = vi
      .spyOn(globalThis, 'fetch')
      .mockRejectedValueOnce(new TypeError('fetch failed', { cause }))
    onTestFinished(() => fetch.mockRestore())
    expect(await load(documents(2))).toMatchObject({ delivered: 2, retries: 1 })
    expect(server.documents('things').size).toBe(2)
  })

  test('sends documents with no id again after a 425', async () => {
    const { load, server } = await onStandIn()
    server.onRequest = () => (server.requests.length === 1 ? { status: 425 } : undefined)
    expect(await load(documents(2))).toMatchObject({ delivered: 2, retries: 1 })
  })

  test('keeps the path, query and login of its URL, and shows no secret', async () => {
    const { url, server } = await onStandIn()
    server.onAction = () => refusal(400, 'mapper_parsing_exception', 'says p@ssword')
    const given = `${url.replace('//', '//me:p%40ssword@')}/search/?refresh=true&filter_path=took`
    const { load, rejected } = target(given, '<logs-{now/d}>')
    await load(documents(1))
    const [{ url: asked, headers }] = server.requests
    expect(asked.pathname).toBe('/search/%3Clogs-%7Bnow%2Fd%7D%3E/_bulk')
    expect(Object.fromEntries(asked.searchParams)).toEqual({ refresh: 'true', filter_path: saying(/status/) })
    expect(headers.authorization).toBe(`Basic ${btoa('me:p@ssword')}`)
    expect(rejected[0][1]).toMatch(/says \*\*\*$/)
  })

  test('asks a function for the headers of each attempt', async () => {
    const { load, server } = await onStandIn()
    server.onRequest = () => (server.requests.length === 1 ? throttle : undefined)
    await load(documents(1), {
      headers: async () => ({ authorization: `ApiKey k${server.requests.length}` }),
    })
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(['ApiKey k0', 'ApiKey k1'])
  })

  test('refuses bad arguments at once', async () => {
    const { url } = await onStandIn()
    for (const bad of ['localhost:9200', 'no url', undefined])
      expect(() => elasticWriter(bad, 'a')).toThrow(/http or https/)
    for (const bad of ['', '..', undefined]) expect(() => elasticWriter(url, bad)).toThrow(/index must be/)
    expect(() => elasticWriter(url, 'a', { id: 'key' })).toThrow(/id must be/)
    expect(() => elasticWriter(url, 'a', { action: 'update' })).toThrow(/action must be/)
  })
})
