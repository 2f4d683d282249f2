import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { onTestFinished } from 'vitest'
import { BulkStandIn } from '../../../testing/bulk-stand-in.js'

/** A loopback server for one test. Resolves to its URL. */
export async function listen(handler, tls) {
  const server = tls ? createSecureServer(tls, handler) : createServer(handler)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`
}

/** Keeps each request. `answer` gives a status, or `[status, body, headers]`, or nothing to stay silent. */
export async function serve(answer = () => 200, tls = undefined) {
  const requests = []
  const url = await listen(async (request, response) => {
    const { headers, socket, url: path } = request
    const sent = await buffer(request)
    const bytes = headers['content-encoding'] === 'gzip' ? gunzipSync(sent) : sent
    const seen = { headers, socket, path, bytes, body: `${bytes}` }
    const [status, body, more] = [await answer(seen, requests.push(seen))].flat()
    if (status) response.writeHead(status, more).end(body)
  }, tls)
  return { url, requests, bodies: () => requests.map(({ body }) => body) }
}

/** A stand-in for Elasticsearch, which rejects a document whose `n` is no number. */
export async function bulkServer() {
  const standIn = new BulkStandIn()
  onTestFinished(() => standIn.stop())
  return Object.assign(standIn, {
    url: await standIn.start(),
    bodies: () => standIn.requests.map(({ body }) => body),
    stored: () => [...standIn.documents('events').values()],
  })
}
