import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { requestWriter } from '@batch/request'
import { onTestFinished } from 'vitest'

/** A server that keeps what it is sent. */
export async function serve(answer = response => response.end()) {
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

export const json = (response, value, status = 200) =>
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value))

export async function failuresOf(handler, items, options = {}) {
  const failures = []
  const writer = requestWriter(handler, { onFailure: failed => failures.push(...failed), ...options })
  for (const item of items) writer.write(item)
  await once(writer.end(), 'finish')
  return failures
}

export const EAGER = { retry: { retries: 3, delay: 1 }, bisect: true }
