import { once } from 'node:events'
import { createServer } from 'node:http'
import { Worker } from 'node:worker_threads'
import { brotliCompressSync } from 'node:zlib'
import { postJson } from '@batch/request'
import { expect, onTestFinished, test, vi } from 'vitest'
import { EAGER, failuresOf, serve } from './server.js'

const REPORT = '{"errors":true}'
const JSON_TYPE = { 'content-type': 'application/json' }

test.each([
  ['in Brotli', { 'content-encoding': 'br' }, brotliCompressSync(REPORT)],
  ['after 16 MB of blanks', JSON_TYPE, ' '.repeat(16e6) + REPORT],
])('a report of failed items is seen %s', async (_, headers, body) => {
  const { url } = await serve(response => response.writeHead(200, headers).end(body))
  const [{ error }] = await failuresOf(postJson(url), [1])
  expect(error.message).toContain(REPORT)
})

const breakingOff = text => response =>
  response.writeHead(200, JSON_TYPE).write(text, () => response.socket.end())
const coded = (coding, body) => response => response.writeHead(200, { 'content-encoding': coding }).end(body)

test.each([
  ['breaks off in an object', breakingOff('{"took":1,'), [/did not arrive whole.*check\(/]],
  ['breaks off before its JSON', breakingOff(' '), [/did not arrive whole/]],
  ['breaks off in an array', breakingOff('[1,'), []],
  [
    'has an unknown coding',
    coded('compress', Buffer.from([0x1f, 0x9d, 0x90])),
    [/Content-Encoding compress/],
  ],
  ['is plain JSON under a wrong coding', coded('utf-8', '{}'), []],
])('a reply that %s is a delivery, with one warning if it may hide a report', async (_, answer, expected) => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const { url, requests } = await serve(answer)
  expect(await failuresOf(postJson(url), [1, 2], { ...EAGER, size: 1 })).toEqual([])
  expect(requests).toHaveLength(2)
  expect(warn.mock.calls.flat()).toEqual(expected.map(text => expect.stringMatching(text)))
})

test.each([
  [{ 'retry-after-ms': '250', 'retry-after': '1' }, 250],
  [{ 'x-ms-retry-after-ms': '40' }, 40],
  [{ 'retry-after-ms': 'soon', 'retry-after': '1' }, 1000],
])('%o asks for a wait of %i ms', async (headers, retryAfter) => {
  const { url } = await serve(response => response.writeHead(429, headers).end())
  await expect(postJson(url)([1])).rejects.toMatchObject({ retryAfter })
})

test('after a 425 the batch goes again whole', async () => {
  const { url, requests } = await serve(response => response.writeHead(425).end())
  await failuresOf(postJson(url), [1, 2], EAGER)
  expect(requests.map(({ body }) => body)).toEqual(Array(4).fill('[1,2]'))
})

test('a port that fetch blocks is refused with no retry', async () => {
  const server = createServer((_, response) => response.end())
  await once(server.listen(10080, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const onAttempt = vi.fn()
  const options = { ...EAGER, waitOut: '1m', onAttempt }
  const [{ error }] = await failuresOf(postJson('http://127.0.0.1:10080'), [1, 2], options)
  expect(error.message).toMatch(/10080 .*fetch blocks that port/)
  expect(onAttempt).toHaveBeenCalledOnce()
})

/** Takes bodies of 1.5 MB at most. It has a thread of its own, so that it can hang up while the client is writing. */
async function limitedServer(refuse) {
  const worker = new Worker(
    `const server = require('node:http').createServer((request, response) => {
      if (request.headers['content-length'] > 1.5e6) ${refuse}
      else request.resume().on('end', () => response.end())
    })
    server.listen(0, '127.0.0.1', () => require('node:worker_threads').parentPort.postMessage(server.address().port))`,
    { eval: true },
  )
  onTestFinished(async () => void (await worker.terminate()))
  const [port] = await once(worker, 'message')
  return `http://127.0.0.1:${port}`
}

const LARGE = Array(8).fill('x'.repeat(1e6))

test('a 413 in mid-upload halves the batch, though the server hangs up', async () => {
  const url = await limitedServer('response.writeHead(413).end(() => request.socket.destroy())')
  expect(await failuresOf(postJson(url), LARGE)).toHaveLength(0)
})

test('a server that hangs up in mid-upload with no answer gives an error that names the size', async () => {
  const url = await limitedServer('request.socket.resetAndDestroy()')
  await expect(postJson(url)(LARGE)).rejects.toThrow('a body of 8000025 bytes')
})
