import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { onTestFinished } from 'vitest'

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

/** Answers `_bulk` requests with the status that `statusOf` gives each document, or each delete. */
export async function bulkServer(statusOf) {
  const stored = []
  const server = await serve(({ body }) => {
    const lines = body
      .trimEnd()
      .split('\n')
      .map(line => JSON.parse(line))
    const items = []
    while (lines.length) {
      const action = lines.shift()
      const document = action.delete ?? lines.shift()
      const status = statusOf(document)
      if (status < 300) stored.push(document)
      const error = status < 300 ? undefined : { type: 'some_exception', reason: 'no good' }
      items.push({ [Object.keys(action)[0]]: { status, error } })
    }
    return [200, JSON.stringify({ errors: items.some(item => Object.values(item)[0].error), items })]
  })
  return { ...server, stored }
}
