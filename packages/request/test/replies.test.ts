import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { Batcher } from '@batch/core'
import { batchRequests, postJson, requestWriter } from '@batch/request'
import { describe, expect, onTestFinished, test } from 'vitest'

/** A server that keeps what it is sent. */
async function serve(answer = response => response.end()) {
  const requests = []
  const server = createServer(async (request, response) => {
    const raw = await buffer(request)
    const body = `${request.headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw}`
    requests.push({ headers: request.headers, raw, body })
    answer(response, body, requests.length)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return { url: `http://127.0.0.1:${server.address().port}`, requests }
}

const json = (response, value, status = 200) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value))

async function failuresOf(handler, items, options = {}) {
  const failures = []
  const writer = requestWriter(handler, { onFailure: failed => failures.push(...failed), ...options })
  for (const item of items) writer.write(item)
  await once(writer.end(), 'finish')
  return failures
}

const EAGER = { retry: { retries: 3, delay: 1 }, bisect: true }

describe('a reply that nobody reads', () => {
  const padding = Array(20_000).fill({ status: 201 })

  test.each([
    ['a 207', response => response.writeHead(207).end()],
    ['errors: true', response => json(response, { took: 3, errors: true, items: [] })],
    ['errors: true after a long list', response => json(response, { items: padding, errors: true })],
    ['errors: true with no content type', response => response.end('\n { "errors" : true }')],
    [
      'errors: true in a body that comes late',
      response => {
        response.flushHeaders()
        setTimeout(() => response.end('{"errors":true}'), 200)
      },
    ],
    [
      'errors: true in a body that breaks off',
      response => response.write('{"took":1,"errors":true,"items":[{', () => response.socket.end()),
    ],
  ])('fails its batch for %s, once, and says how to read it', async (_, answer) => {
    const { url, requests } = await serve(answer)
    const failures = await failuresOf(postJson(url), [1, 2], EAGER)
    expect(failures.map(({ item }) => item)).toEqual([1, 2])
    expect(failures[0].error.message).toMatch(/reports failed items.*check\(reply/)
    expect(requests).toHaveLength(1)
  })

  test.each([
    { errors: false, items: padding },
    { errors: [] },
    { echo: { errors: true } },
    { message: '"errors": true' },
    [{ errors: true }],
  ])('is a delivery where it reports no failure (%#)', async reply => {
    const { url } = await serve(response => json(response, reply))
    expect(await failuresOf(postJson(url), [1])).toEqual([])
  })

  test('stops a Batcher, with no credential in the error', async () => {
    const { url } = await serve(response => json(response, { errors: true, key: 'hunter2-hunter2' }))
    const batcher = new Batcher(postJson(url, { headers: { 'x-key': 'hunter2-hunter2' } }))
    await batcher.add(1)
    await expect(batcher.close()).rejects.toMatchObject({
      cause: { status: 200, body: '{"errors":true,"key":"***"}' },
    })
  })

  test('is left to a handler that wraps postJson', async () => {
    const { url } = await serve(response => json(response, { errors: true, bad: [1] }, 207))
    const post = postJson(url)
    const handler = async (items, context) => {
      for (const position of (await post(items, context)).bad) context.fail(position, new Error('bad'))
    }
    expect((await failuresOf(handler, ['a', 'b'])).map(({ item }) => item)).toEqual(['b'])
  })
})

describe('check', () => {
  const refusing = isBad =>
    serve((response, body, nth) =>
      json(response, { errors: true, bad: JSON.parse(body).map(item => isBad(item, nth)) }),
    )
  const check = async ({ bad }, { items, fail }) => {
    for (const [position, item] of items.entries()) if (bad[position]) fail(position, new Error(`no ${item}`))
  }

  test('has only the failed items sent again', async () => {
    const { url, requests } = await refusing((item, nth) => item === 2 && nth === 1)
    expect(await failuresOf(postJson(url, { check }), [1, 2, 3], EAGER)).toEqual([])
    expect(requests.map(({ body }) => body)).toEqual(['[1,2,3]', '[2]'])
  })

  test('counts positions among the items that were posted', async () => {
    const circular = {}
    circular.self = circular
    const { url } = await refusing(item => item === 2)
    const failures = await failuresOf(postJson(url, { check }), [circular, 1, 2, 3])
    expect(failures.map(({ item }) => item)).toEqual([circular, 2])
  })

  test('rejects just the caller whose item failed', async () => {
    const { url } = await serve(response => json(response, ['one', 'oops']))
    const requests = batchRequests(postJson(url, { check: (_, { fail }) => fail(1, new Error('no')) }))
    const settled = await Promise.allSettled([requests.request(1), requests.request(2)])
    expect(settled).toMatchObject([{ value: 'one' }, { reason: { message: 'no' } }])
  })

  test('fails the whole batch by throwing, or by a position that is not there', async () => {
    const { url } = await serve()
    const thrown = await failuresOf(postJson(url, { check: () => Promise.reject(new Error('no')) }), [1, 2])
    expect(thrown.map(({ error }) => error.message)).toEqual(['no', 'no'])
    const astray = await failuresOf(postJson(url, { check: (_, { fail }) => fail(2, 'no') }), [1, 2])
    expect(astray[1].error.message).toMatch(/fail\(position\).*0 to 1/)
  })

  test('that has a mistake of its own sends nothing again', async () => {
    const { url, requests } = await serve(response => json(response, {}))
    const failures = await failuresOf(postJson(url, { check: reply => reply.rejected.length }), [1, 2], EAGER)
    expect([failures.length, requests.length]).toEqual([2, 1])
  })

  test('fails the whole batch inside a handler, whose positions may differ', async () => {
    const { url } = await refusing(item => item === 3)
    const post = postJson(url, { check })
    const failures = await failuresOf((items, context) => post(items.slice(1), context), [1, 2, 3])
    expect(failures.map(({ error }) => error.message)).toEqual(['no 3', 'no 3', 'no 3'])
  })
})

describe('the request', () => {
  test('has the body that wrap makes', async () => {
    const { url, requests } = await serve()
    await postJson(url, { wrap: async events => ({ events }) })([1n, 'é'])
    await postJson(url, { format: 'ndjson', wrap: items => items.flatMap(item => [{}, item]) })([1, 2])
    expect(requests.map(({ body }) => body)).toEqual(['{"events":[1,"é"]}', '{}\n1\n{}\n2\n'])
  })

  test('is not made if wrap gives nothing to post', async () => {
    const { url, requests } = await serve()
    await expect(postJson(url, { wrap() {} })([1])).rejects.toThrow('wrap returned nothing')
    await expect(postJson(url, { format: 'ndjson', wrap: () => ({}) })([1])).rejects.toThrow('array of lines')
    expect(requests).toEqual([])
  })

  test('is compressed by gzip', async () => {
    const { url, requests } = await serve()
    const items = Array(1000).fill('äöü')
    await postJson(url, { gzip: true })(items)
    expect(JSON.parse(requests[0].body)).toEqual(items)
    expect(requests[0].raw.length).toBeLessThan(200)
  })

  test('gets new headers for each attempt, and errors hide them', async () => {
    let issued = 0
    const { url, requests } = await serve((response, _, nth) => response.writeHead(503).end(`secret-${nth}`))
    const headers = async () => ({ authorization: `Bearer secret-${++issued}` })
    const [{ error }] = await failuresOf(postJson(url, { headers }), [1], { retry: { retries: 1, delay: 1 } })
    expect(requests.map(({ headers }) => [headers.authorization, headers['content-type']])).toEqual([
      ['Bearer secret-1', 'application/json'],
      ['Bearer secret-2', 'application/json'],
    ])
    expect(error.body).toBe('***')
  })

  test.each([
    ['/hook/aB3dEf9h', {}, 'aB3dEf9h'],
    ['/', { 'x-auth': 'Token token="hunter22"' }, 'hunter22'],
    ['/', { 'x-key': 'a/b\\c/secret' }, 'a\\/b\\\\c\\/secret'],
  ])('to %s with %o has its secret blanked in an echo', async (path, headers, echo) => {
    const { url } = await serve(response => response.writeHead(401).end(`no: ${echo}`))
    await expect(postJson(url + path, { headers })([1])).rejects.toMatchObject({ body: 'no: ***' })
  })

  test.each([{ wrap: 'events' }, { check: true }, { gzip: 'yes' }])('is refused for %o', init => {
    expect(() => postJson('http://127.0.0.1', init)).toThrow(Object.keys(init)[0])
  })
})
