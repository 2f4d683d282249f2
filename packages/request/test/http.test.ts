import { getEventListeners, once } from 'node:events'
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { inspect } from 'node:util'
import { Batcher } from '@batch/core'
import { batchRequests, HttpError, postJson, requestWriter } from '@batch/request'
import { expect, onTestFinished, test, vi } from 'vitest'

async function serve(answer) {
  const server = createServer(async (request, response) => answer(request, response, await text(request)))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

const answering = (status, body = '', headers = {}) =>
  serve((_, response) => response.writeHead(status, headers).end(body))
const failure = (url, init) => postJson(url, init)([1]).catch(error => error)

test('every item reaches a server that drops connections and answers 429, within its rate and cap', async () => {
  const [LIMIT, PER, CAP] = [5, 100, 1000]
  const [arrivals, sizes, stored] = [[], [], []]
  const url = await serve((request, response, body) => {
    const now = performance.now()
    const number = arrivals.push(now)
    sizes.push(Buffer.byteLength(body))
    if (sizes.at(-1) > CAP) return response.writeHead(413).end()
    if (arrivals.filter(at => at > now - PER).length > LIMIT) return response.writeHead(400).end('too fast')
    if (number % 7 === 0) return request.socket.destroy()
    if (number % 11 === 0) return response.writeHead(429, { 'retry-after': '0' }).end()
    stored.push(...JSON.parse(body))
    response.end()
  })
  const items = Array.from({ length: 600 }, (_, id) => ({ id, name: 'é'.repeat(id % 20) }))
  const writer = requestWriter(postJson(url), {
    bytes: CAP,
    sizeOf: item => Buffer.byteLength(JSON.stringify(item)) + 1,
    overhead: 1,
    rate: { limit: LIMIT, per: PER, countFrom: 'end' },
    retry: { retries: 8, delay: 5 },
  })
  await pipeline(Readable.from(items), writer)
  expect(stored.sort((a, b) => a.id - b.id)).toEqual(items)
  expect(writer.stats.retries).toBeGreaterThan(4)
  expect(Math.max(...sizes)).toBeGreaterThan(CAP - 50)
})

test.each([
  [413, true, false],
  [429, false, true],
  [503, false, true],
  [500, false, false],
])('the error of a %i has tooLarge: %s and overloaded: %s', async (status, tooLarge, overloaded) => {
  expect(await failure(await answering(status))).toMatchObject({ tooLarge, overloaded })
})

test('after a 413 a batch goes in halves with no retry, and only an item that is too large alone fails', async () => {
  const url = await serve((_, response, body) => response.writeHead(body.length > 20 ? 413 : 200).end(body))
  const loader = batchRequests(postJson(url))
  const items = [...Array(30).keys(), 'x'.repeat(30)]
  const results = await Promise.all(items.map(item => loader.request(item).catch(error => error.status)))
  expect([results, loader.stats.retries]).toEqual([[...items.slice(0, 30), 413], 0])
})

test('a 429 that the search for a concurrency has provoked fails no item, with no retry allowed', async () => {
  const stored = []
  let [running, refused] = [0, 0]
  const url = await serve((_, response, body) => {
    if (running) {
      refused++
      return response.writeHead(429).end()
    }
    running++
    stored.push(...JSON.parse(body))
    setTimeout(() => {
      running--
      response.end()
    }, 5)
  })
  const items = []
  function* untilRefused() {
    while (!refused && items.length < 10_000) yield items.push(items.length) - 1
  }
  await pipeline(
    Readable.from(untilRefused()),
    requestWriter(postJson(url), { size: 10, concurrency: 'auto' }),
  )
  expect(stored.sort((a, b) => a - b)).toEqual(items)
  expect(refused).toBeGreaterThan(0)
})

test('Retry-After holds back every batch', async () => {
  const arrivals = []
  const url = await serve((_, response, body) => {
    if (arrivals.push(performance.now()) === 1) response.writeHead(429, { 'retry-after': '2' })
    response.end(body)
  })
  let refused = () => {}
  const seen = new Promise(resolve => (refused = resolve))
  const echo = batchRequests(postJson(url), { retry: 1, onAttempt: refused })
  const first = echo.request('a')
  await seen
  expect(await Promise.all([first, echo.request('b')])).toEqual(['a', 'b'])
  expect(Math.min(...arrivals.slice(1)) - arrivals[0]).toBeGreaterThanOrEqual(2000)
})

test('NDJSON goes out and comes back, with a login from the URL', async () => {
  const requests = []
  const url = await serve(({ headers }, response, body) => {
    requests.push([headers['content-type'], headers.authorization, body])
    response.writeHead(200, { 'content-type': 'application/x-ndjson' }).end(body)
  })
  const post = postJson(url.replace('//', '//me:p%40ss@'), { format: 'ndjson' })
  expect(await post([{ a: 1 }, undefined])).toEqual([{ a: 1 }, null])
  expect(requests).toEqual([['application/x-ndjson', `Basic ${btoa('me:p@ss')}`, '{"a":1}\nnull\n']])
})

test('a success whose body is not JSON is still a success', async () => {
  expect(await postJson(await answering(200, 'ok'))([1])).toBe('ok')
  expect(await postJson(await answering(204))([1])).toBeUndefined()
})

test.each([
  [408, true],
  [429, true],
  [503, true],
  [400, false],
  [404, false],
  [302, false],
  [304, false],
])('status %i: retryable is %s', async (status, retryable) => {
  const error = await failure(await answering(status, '', { location: '/elsewhere' }))
  expect(error).toBeInstanceOf(HttpError)
  expect(error).toMatchObject({ status, retryable, retryAfter: undefined })
})

test.each([
  ['Sun, 06 Nov 2044 08:49:37 GMT', 7000],
  ['Sun Nov  6 08:49:37 2044', 7000],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 0],
  [`${Date.parse('2044-11-06T08:49:37Z') / 1000}`, 7000],
  [`${Date.parse('2044-11-06T08:49:37Z')}`, 7000],
  ['1700000000', 0],
  ['3600', 3_600_000],
  ['soon', undefined],
])('Retry-After: %s', async (header, retryAfter) => {
  vi.setSystemTime(new Date('2044-11-06T08:49:30Z'))
  onTestFinished(() => void vi.useRealTimers())
  expect(await failure(await answering(503, '', { 'retry-after': header }))).toMatchObject({ retryAfter })
})

test('an endless error body is cut and released', async () => {
  const released = []
  const url = await serve((_, response) => {
    released.push(once(response, 'close'))
    response.writeHead(500).write('x'.repeat(100_000))
  })
  expect((await failure(url)).body).toBe('x'.repeat(500))
  expect(await Promise.all(released)).toHaveLength(1)
})

test('errors hold no credentials, even where the server echoes them', async () => {
  const url = await serve(({ headers, url }, response) =>
    response.writeHead(401).end(`no: ${inspect(headers)} ${url}`),
  )
  const secretUrl = `${url.replace('//', '//me:hunter2@')}/hooks/SECRETSECRETSECRETSECRET?token=SECRET1`
  const error = await failure(secretUrl, { headers: { 'x-api-key': 'SECRET2', 'content-type': 'text/json' } })
  expect(error.message).toContain('answered 401: no:')
  expect(inspect(error)).not.toMatch(new RegExp(`SECRET|hunter2|${btoa('me:hunter2')}`))
})

test('a dropped connection may be retried, and an abort keeps its reason', async () => {
  const url = await serve(request => request.socket.destroy())
  expect(await failure(url)).toMatchObject({ retryable: true, message: expect.stringContaining('failed: ') })
  expect(await failure(url, { signal: AbortSignal.abort('stop') })).toBe('stop')
})

test('an item that JSON cannot hold is not retried', async () => {
  const circular = []
  circular.push(circular)
  await expect(postJson(await answering(200))([circular])).rejects.toMatchObject({ retryable: false })
})

test.each(['json', 'ndjson'])('long integers keep their digits there and back, as %s', async format => {
  const url = await serve((request, response, body) => {
    response.setHeader('content-type', request.headers['content-type'])
    response.end(body)
  })
  const items = [{ id: 1234567890123456789n }, { id: 1 }]
  expect(await postJson(url, { format })(items)).toEqual(items)
})

test('bad arguments are refused without being quoted', async () => {
  const url = await answering(200)
  expect(() => postJson('SECRET')).toThrow(/^url must be an http or https URL$/)
  expect(() => postJson(url, { headers: { a: 'SECRET\n1' } })).toThrow(/^headers must be [^S]*$/)
  expect(() => postJson(url, { format: 'xml' })).toThrow('format must be')
})

/** Writes the items through `requestWriter`, and resolves to those that failed. */
async function failedOf(handler, items, options) {
  const failed = []
  const onFailure = failures => failed.push(...failures.map(({ item }) => item))
  await pipeline(Readable.from(items), requestWriter(handler, { ...options, onFailure }))
  return failed
}

const hundred = Array.from({ length: 100 }, (_, id) => id)
const bisecting = { bisect: true, retry: { retries: 2, delay: 0 } }

test.each([
  [503, 3],
  [502, 3],
  [429, 3],
  [408, 3],
  ['a dropped connection', 3],
  [401, 1],
  [403, 1],
  [404, 1],
  [302, 1],
])('%s blames no item, so a bisecting writer makes %i requests', async (status, expected) => {
  let requests = 0
  const url = await serve((request, response) => {
    requests++
    if (typeof status === 'number') response.writeHead(status).end()
    else request.socket.destroy()
  })
  expect(await failedOf(postJson(url), hundred, bisecting)).toEqual(hundred)
  expect(requests).toBe(expected)
})

test('a timeout blames no item', async () => {
  let attempts = 0
  const options = { ...bisecting, timeout: 20, onAttempt: () => attempts++ }
  expect(await failedOf(postJson(await serve(() => {})), hundred, options)).toEqual(hundred)
  expect(attempts).toBe(3)
})

test.each([400, 409, 413, 422, 500])('after a %i, bisect finds the item to blame', async status => {
  const url = await serve((_, response, body) =>
    response.writeHead(JSON.parse(body).includes(7) ? status : 200).end(),
  )
  expect(await failedOf(postJson(url), hundred, bisecting)).toEqual([7])
})

test('an option or a header that is undefined counts as not given', async () => {
  const seen = []
  const url = await serve(({ method, url, headers }, response) => {
    seen.push([method, headers['content-type'], headers.authorization])
    response.writeHead(url === '/login' ? 200 : 302, { location: '/login' }).end()
  })
  const headers = { authorization: undefined, 'content-type': undefined }
  const init = { redirect: undefined, method: undefined, signal: undefined, format: undefined, headers }
  expect(await failure(url, init)).toMatchObject({ status: 302 })
  expect(seen).toEqual([['POST', 'application/json', undefined]])
})

const breakingOff = bodies =>
  serve((request, response, body) => {
    bodies.push(body)
    response.writeHead(200, { 'content-length': 100 }).write('[', () => request.socket.end())
  })

test('a 200 whose body breaks off is posted once where nobody reads the reply', async () => {
  const bodies = []
  const post = postJson(await breakingOff(bodies))
  expect(await failedOf(post, [1], { retry: 2 })).toEqual([])
  const batcher = new Batcher(post, { retry: 2 })
  await batcher.add(2)
  await batcher.close()
  expect(bodies).toEqual(['[1]', '[2]'])
})

test('a body that stalls hides neither a delivery nor an error', async () => {
  const stalling = status =>
    serve((_, response) => response.writeHead(status, { 'content-length': 9 }).write('['))
  expect(await failedOf(postJson(await stalling(200)), [1])).toEqual([])
  expect(await failure(await stalling(429))).toMatchObject({ status: 429, body: '[' })
})

test('a 200 whose body breaks off is an error where the reply may be read', async () => {
  const post = postJson(await breakingOff([]))
  await expect(batchRequests(post).request(1)).rejects.toThrow('answered 200, but the reply broke off')
  expect(await failedOf((items, context) => post(items, context), [1])).toEqual([1])
})

test('posts share one listener on a long-lived signal, and leave nothing on it', async () => {
  const { signal } = new AbortController()
  const post = postJson(await answering(200), { signal })
  const posts = Array.from({ length: 20 }, () => post([1]))
  expect(getEventListeners(signal, 'abort')).toHaveLength(1)
  await Promise.all(posts)
  expect(getEventListeners(signal, 'abort')).toEqual([])
  const dependants = Object.getOwnPropertySymbols(signal).find(key => key.description === 'kDependantSignals')
  expect(signal[dependants]?.size ?? 0).toBe(0)
})

test('a signal aborts every post that is under way', async () => {
  const controller = new AbortController()
  const url = await serve(() => controller.abort('stop'))
  const { signal } = controller
  expect(await Promise.all([failure(url, { signal }), failure(url, { signal })])).toEqual(['stop', 'stop'])
})

const circular = {}
circular.self = circular

test.each(['json', 'ndjson'])(
  'unwritable items fail alone, and the others get their own results: %s',
  async format => {
    const url = await serve(({ headers }, response, body) =>
      response.writeHead(200, { 'content-type': headers['content-type'] }).end(body),
    )
    const echo = batchRequests(postJson(url, { format }))
    const ask = items => Promise.all(items.map(item => echo.request(item).catch(error => error.name)))
    expect(await ask([circular, 'a', circular, 'b', circular])).toEqual([
      'TypeError',
      'a',
      'TypeError',
      'b',
      'TypeError',
    ])
    expect(await ask([circular])).toEqual(['TypeError'])
  },
)

test('a writer posts the rest of a batch with an unwritable item, but a wrapping handler posts none', async () => {
  const bodies = []
  const post = postJson(await serve((_, response, body) => response.end(`${bodies.push(body)}`)))
  const items = [1, circular, 2]
  expect(await failedOf(post, items)).toEqual([circular])
  expect(await failedOf((items, context) => post(items, context), items)).toEqual(items)
  expect(bodies).toEqual(['[1,2]'])
})
