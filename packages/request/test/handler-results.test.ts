import { Readable } from 'node:stream'
import { batchRequests, postJson, requestStream } from '@batch/request'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { failuresOf, json, serve } from './server.js'

function warnings() {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  return () => warn.mock.calls.flat()
}

const askAll = (loader, items) => Promise.all(items.map(item => loader.request(item).catch(error => error)))
const always = () => true

describe.each([
  ['bisect: true', { bisect: true }],
  ['a bisect function', { bisect: always }],
  ['retry.when', { retry: { retries: 2, delay: 1, when: always } }],
  ['waitOut', { waitOut: 50, retry: { retries: 0, delay: 1, when: always } }],
  ['waitOut.when', { waitOut: { limit: 50, when: always } }],
])('under %s, work that is done is not sent again', (_, options) => {
  test.each([[undefined], [{ data: [] }], [[1]]])('where the handler returns %j', async returned => {
    const handler = vi.fn(async () => returned)
    const errors = await askAll(batchRequests(handler, options), [1, 2, 3, 4])
    expect(errors.map(error => error.message)).toEqual(Array(4).fill(expect.stringContaining('must return')))
    const streamed = Readable.from([1, 2, 3, 4]).pipe(requestStream(handler, options))
    await expect(streamed.toArray()).rejects.toMatchObject({ failed: [1, 2, 3, 4] })
    expect(handler).toHaveBeenCalledTimes(2)
  })

  test.each([
    ['lacks the results', { results: reply => reply.data }],
    ['trips up check', { check: reply => reply.data.length }],
    ['reports failed items that nobody reads', {}],
  ])('where the reply %s', async (_, init) => {
    const { url, requests } = await serve(response => json(response, { errors: true }))
    const failures = await failuresOf(postJson(url, init), [1, 2, 3, 4], options)
    expect([failures.length, requests.length]).toEqual([4, 1])
  })
})

test('a handler that reorders its items and returns an array gets one warning, which names a Map', async () => {
  const said = warnings()
  await askAll(
    batchRequests(async ids => ids.sort()),
    [7, 9],
  )
  await askAll(
    batchRequests(async ids => new Map(ids.sort().map(id => [id, id]))),
    [9, 7],
  )
  expect(said()).toEqual([])
  const sorting = batchRequests(async ids => ids.sort().map(id => `row ${id}`))
  expect(await askAll(sorting, [9, 7])).toEqual(['row 9', 'row 7'])
  await askAll(sorting, [9, 7])
  expect(said()).toEqual([expect.stringMatching(/reordered.*Map/)])
})

describe('under a dedupe function, a Map', () => {
  const byId = async users => new Map(users.filter(({ id }) => id < 3).map(({ id }) => [id, `row ${id}`]))
  const users = [{ id: 1 }, { id: 2 }, { id: 1 }, { id: 3 }]
  const rows = ['row 1', 'row 2', 'row 1', undefined]

  test.each([{}, { cache: true }, { key: () => 'tenant' }])('may be keyed by identity: %o', async options => {
    expect(await askAll(batchRequests(byId, { ...options, dedupe: user => user.id }), users)).toEqual(rows)
  })

  test('may be keyed by identity in a stream', async () => {
    const stream = Readable.from(users.slice(0, 3)).pipe(requestStream(byId, { dedupe: user => user.id }))
    expect(await stream.toArray()).toEqual(rows.slice(0, 3))
  })

  test("is searched for the item first, and never gives one item another's result", async () => {
    const handler = async () =>
      new Map([
        [1, 'one'],
        [25, 'twenty-five'],
        [2, 'two'],
      ])
    const loader = batchRequests(handler, { dedupe: id => Math.floor(id / 10) })
    expect(await askAll(loader, [1, 15, 25])).toEqual(['one', undefined, 'twenty-five'])
  })
})

test.each([
  ['a 207', response => json(response, [], 207)],
  ['errors: true', response => json(response, { errors: true })],
])('a wrapped postJson that gets %s delivers, with one warning unless it has a check', async (_, answer) => {
  const said = warnings()
  const { url } = await serve(answer)
  const wrapped = post => (items, context) => post(items, context)
  await failuresOf(wrapped(postJson(url, { check() {} })), [1])
  expect(said()).toEqual([])
  expect(await failuresOf(wrapped(postJson(url)), [1, 2], { size: 1 })).toEqual([])
  expect(said()).toEqual([expect.stringMatching(/reports failed items.*check\(reply/)])
})
