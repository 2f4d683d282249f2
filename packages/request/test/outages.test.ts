import { once } from 'node:events'
import { createServer } from 'node:http'
import { HttpError, postJson } from '@batch/request'
import { bulkFailures } from '@batch/request/internal'
import { expect, test } from 'vitest'

const isOutage = status => new HttpError('POST', { status, headers: new Headers() }, '').outage

test('a status that blames the server and no item is an outage', () => {
  const outages = [0, 301, 307, 401, 402, 403, 404, 405, 408, 410, 415, 425, 429, 501, 502, 503, 504]
  expect([...outages, 400, 409, 413, 422, 500].filter(isOutage)).toEqual(outages)
})

test('a connection that breaks is an outage', async () => {
  const server = createServer(request => request.socket.destroy())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const post = postJson(`http://127.0.0.1:${server.address().port}`)
  await expect(post([1]).finally(() => server.close())).rejects.toMatchObject({ outage: true })
})

function outagesAmong(...results) {
  const items = results.map(([status, type, _id]) => ({ update: { status, _id, error: type && { type } } }))
  const reply = { status: 200, text: JSON.stringify({ items }), redact: text => text }
  return [...bulkFailures(reply, items.length).values()]
    .filter(error => error.outage)
    .map(error => error.type)
}

test('a bulk action is an outage where its index is at fault, and not where its document is', () => {
  expect(
    outagesAmong(
      [404, 'index_not_found_exception'],
      [403, 'cluster_block_exception'],
      [400, 'index_closed_exception'],
      [404, 'document_missing_exception'],
      [400, 'mapper_parsing_exception'],
      [500, 'exception'],
    ),
  ).toEqual(['index_not_found_exception', 'cluster_block_exception', 'index_closed_exception'])
})

test('a bulk action is not waited for once a later one on its document is applied', () => {
  expect(outagesAmong([429, 'overtaken', 'a'], [429, 'last', 'b'], [200, undefined, 'a'])).toEqual(['last'])
})
