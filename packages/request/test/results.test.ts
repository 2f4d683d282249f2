import { inspect } from 'node:util'
import { batchRequests, postJson } from '@batch/request'
import { describe, expect, test } from 'vitest'
import { EAGER, failuresOf, json, serve } from './server.js'

const results = reply => reply.data
const answering = data => serve(response => json(response, { data }))

describe('results', () => {
  test.each([
    ['by index', [1, 2, 0], ['c', 'a', 'b']],
    ['by position if an index repeats', [1, 1, 0], ['a', 'b', 'c']],
    ['by position if an index is missing', [1, undefined, 0], ['a', 'b', 'c']],
    ['by position if the indexes number something else', [30, 20, 10], ['a', 'b', 'c']],
  ])('go %s', async (_, indexes, expected) => {
    const { url } = await answering(indexes.map((index, at) => ({ index, name: 'abc'[at] })))
    const { request } = batchRequests(postJson(url, { results }))
    const got = await Promise.all([1, 2, 3].map(item => request(item)))
    expect(got.map(({ name }) => name)).toEqual(expected)
  })

  test('with an error fail their own items, once, also beside an item that was not posted', async () => {
    const circular = []
    circular.push(circular)
    const data = [
      { index: 2, error: { code: 7 } },
      { index: 0, error: null },
      { index: 1, error: false },
    ]
    const { url, requests } = await answering(data)
    const { request } = batchRequests(postJson(url, { results }), EAGER)
    const got = await Promise.all(
      [circular, 'a', 'b', 'c'].map(item => request(item).catch(error => error.message)),
    )
    expect(got).toEqual([expect.stringContaining('as JSON'), data[1], data[2], '{"code":7}'])
    expect(requests).toHaveLength(1)
  })

  test('are read in a writer too, and their errors hold no credentials', async () => {
    const { url } = await answering([null, { error: 'not for s3cret-key' }])
    const failures = await failuresOf(postJson(url, { results, headers: { 'x-key': 's3cret-key' } }), [1, 2])
    expect(failures.map(({ item, error }) => [item, error.message])).toEqual([[2, 'not for ***']])
  })

  test.each([
    [{ page: { data: [1] } }, 'has 1 result for 2 items'],
    [{ page: { data: 'ab' } }, 'has no array of results'],
    [{ message: 'over quota' }, 'has no array of results'],
  ])('cannot be had from %j, so the batch fails once and shows the reply', async (reply, flaw) => {
    const { url, requests } = await serve(response => json(response, reply))
    const failures = await failuresOf(postJson(url, { results: reply => reply.page.data }), [1, 2], EAGER)
    expect([failures.length, requests.length]).toEqual([2, 1])
    expect(failures[0].error.message).toContain(flaw)
    expect(failures[0].error.message).toContain(JSON.stringify(reply))
  })

  test('must be a function', () => {
    expect(() => postJson('http://localhost', { results: 'data' })).toThrow(/results/)
  })
})

describe('headers', () => {
  const headers = ({ id }) => ({ 'idempotency-key': id })
  const keysOf = requests => requests.map(request => request.headers['idempotency-key'])

  test('can carry an id that a retry keeps, and the next batch does not', async () => {
    const { url, requests } = await serve((response, _, count) => json(response, {}, count === 1 ? 503 : 200))
    await failuresOf(postJson(url, { headers }), [1, 2], { ...EAGER, size: 1 })
    const [first, retried] = keysOf(requests.filter(({ body }) => body === requests[0].body))
    expect(retried).toBe(first)
    expect([requests.length, new Set(keysOf(requests)).size]).toEqual([3, 2])
  })

  test('get a new id for each call that has no context', async () => {
    const { url, requests } = await serve()
    const post = postJson(url, { headers })
    await Promise.all([post([1]), post([1])])
    expect(new Set(keysOf(requests)).size).toBe(2)
  })

  test('of a reply go to check, with its status', async () => {
    const { url } = await serve(response => response.writeHead(202, { 'x-left': '9' }).end())
    let seen = []
    await postJson(url, { check: (_, { status, headers }) => (seen = [status, headers.get('x-left')]) })([1])
    expect(seen).toEqual([202, '9'])
  })

  test('of a refusal are on its error, and not in a log of it', async () => {
    const { url } = await serve(response => response.writeHead(403, { 'set-cookie': 'sid=s3cret' }).end())
    const error = await postJson(url)([1]).catch(error => error)
    expect(error.headers.get('set-cookie')).toBe('sid=s3cret')
    expect(inspect(error, { depth: null }) + JSON.stringify(error)).not.toContain('s3cret')
  })
})
