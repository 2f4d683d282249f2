import { brotliCompressSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { batch } from './harness.js'
import { listen, serve } from './server.js'

const post = (url, ...flags) => batch(['--post', url, ...flags], 'a\nb\n')
const REPORT = '{"errors":true}'

test.each([
  ['in Brotli', brotliCompressSync(REPORT), { 'content-encoding': 'br' }],
  ['after 16 MB of blanks', ' '.repeat(16e6) + REPORT, { 'content-type': 'application/json' }],
])('a report of failed lines is seen %s', async (_, body, headers) => {
  const { url } = await serve(() => [200, body, headers])
  expect(await post(url)).toMatchObject({ code: 123, stderr: expect.stringContaining(REPORT) })
})

test('a request names the codings that it accepts, and another gets one note', async () => {
  const { url, requests } = await serve(() => [
    200,
    Buffer.from([0x28, 0xb5, 0x2f]),
    { 'content-encoding': 'zstd' },
  ])
  const { code, stderr } = await post(url, '-n', '1')
  expect(requests[0].headers['accept-encoding']).toBe('gzip, br')
  expect([code, stderr.match(/Content-Encoding zstd/g).length]).toEqual([0, 1])
})

test('a JSON reply that breaks off is a delivery, with one note', async () => {
  const url = await listen((request, response) =>
    request.resume().on('end', () => response.write('{"took":1,', () => response.socket.end())),
  )
  const { code, stderr } = await post(url, '-n', '1')
  expect([code, stderr.match(/did not arrive whole/g).length]).toEqual([0, 1])
})

test('after a 425 the batch goes again whole, once Retry-After-Ms has passed', async () => {
  const server = await serve((_, count) => (count === 1 ? [425, '', { 'retry-after-ms': '250' }] : 200))
  const { code, stderr } = await post(server.url, '--retries', '1', '--retry-delay', '0ms', '--bisect')
  expect([code, server.bodies()]).toEqual([0, ['a\nb\n', 'a\nb\n']])
  expect(stderr).toContain('after a Retry-After')
})

test.each([
  [{ status: 201, failure_store: 'used' }, 'failure store'],
  [{ status: 500, error: { type: 'find_match' } }, 'find_match'],
])('an action that gets %j fails, and is not sent again', async (index, reason) => {
  const server = await serve(() => [200, JSON.stringify({ items: [{ index }] })])
  const flags = ['--post', server.url, '--reply', 'elasticsearch', '--record-lines', '2', '--retries', '2']
  const { code, stderr } = await batch(flags, '{"index":{}}\n{"n":1}\n')
  expect([code, server.requests.length]).toEqual([123, 1])
  expect(stderr).toContain(reason)
})
