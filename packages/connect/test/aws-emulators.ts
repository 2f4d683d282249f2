import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { NodeHttpHandler } from '@smithy/node-http-handler'
import { afterAll, beforeEach } from 'vitest'
import { writeAll } from './rows.js'

process.env.AWS_EC2_METADATA_DISABLED = 'true'
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true'

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  afterAll(() => {
    server.closeAllConnections()
    server.close(() => {})
  })
  return `http://127.0.0.1:${server.address().port}`
}

/** The SDK's own retries are off, so that each request is one attempt. */
export const configFor = endpoint => ({
  endpoint,
  region: 'us-east-1',
  credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
  maxAttempts: 1,
  requestHandler: new NodeHttpHandler(),
})

export const refusal = (type, message = type, status = 400) => ({ status, __type: type, message })

/**
 * Stands in front of an emulator, and notes each request for `action`. A test may set `answer(request, forward, socket)`,
 * which returns the reply in place of the emulator. A reply's `status` is its HTTP status.
 */
export async function proxyTo(emulator, action) {
  const proxy = { url: '', requests: [], answer: undefined, answerOthers: undefined }
  beforeEach(() => void Object.assign(proxy, { requests: [], answer: undefined, answerOthers: undefined }))
  const server = createServer(async (incoming, outgoing) => {
    const { host, connection, 'content-length': length, expect, ...headers } = incoming.headers
    const request = JSON.parse(await buffer(incoming))
    const forward = async (body = request) => {
      const reply = await fetch(emulator, { method: 'POST', headers, body: JSON.stringify(body) })
      return { status: reply.status, ...JSON.parse((await reply.text()) || '{}') }
    }
    const isAction = headers['x-amz-target'].endsWith(`.${action}`)
    if (isAction) proxy.requests.push(request)
    const answer = isAction ? proxy.answer : proxy.answerOthers
    const { status = 200, ...reply } =
      (await answer?.(request, forward, incoming.socket)) ?? (await forward())
    outgoing.writeHead(status, { 'content-type': headers['content-type'] }).end(JSON.stringify(reply))
  })
  proxy.url = await listen(server)
  return proxy
}

/** Writes the items with quick retries, and resolves to the stats, the failures, and the errors of all attempts. */
export async function run(open, items, options = {}) {
  const failures = []
  const errors = []
  const writer = open({
    every: Infinity,
    retry: { delay: 1, maxDelay: 2 },
    onFailure: each => failures.push(...each),
    onAttempt: ({ error }) => error && errors.push(error),
    ...options,
  })
  const stopped = await writeAll(items, writer).then(
    () => undefined,
    error => error,
  )
  return { ...writer.stats, failures, errors, stopped, reasons: failures.map(({ error }) => error.message) }
}

/** Says yes about one time in `n`, in the same pattern at each run. */
export function oneIn(n) {
  let seed = 7
  return () => {
    seed = (seed * 48271) % 2147483647
    return seed % n === 0
  }
}
