import { once } from 'node:events'
import { symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { connect } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import { SOON, seq } from '../../cli/test/harness.js'
import { folderWith } from './launch.js'

const FILES = {
  'echo.ini': '[unpack]\n[pack]',
  'first.ini': '[unpack]\n[shift]',
  'on.ini': 'errors = collect\ncontentType = application/json\n[unpack]\n[dump]',
  'valid.ini': '[unpack]\n[validate]\npath = id\nrule = required',
  'raw.ini': '[transit]',
  'wait.ini': '[wait]',
  'steps.mjs': `export const wait = (_, { signal }) => new Promise(() => {
    console.error('waiting')
    signal.onabort = () => console.error('stopped')
  })`,
}

async function serving(args = [], folder = folderWith(FILES)) {
  const server = folder.start('serve', '.', '--port', '0', '--use', 'steps.mjs', ...args)
  const port = await vi.waitFor(
    () => Number(/listening on http:\/\/127.0.0.1:(\d+)/.exec(server.stderr())[1]),
    SOON,
  )
  const open = (path, options) =>
    request({ host: '127.0.0.1', port, path, method: 'POST', agent: false, ...options }).on('error', () => {})
  async function post(path, body = '', options = {}) {
    const [response] = await once(open(path, options).end(body), 'response')
    return {
      status: response.statusCode,
      body: await text(response),
      headers: response.headers,
      trailers: response.trailers,
    }
  }
  return { ...server, port, open, post }
}

test('a script answers under its name, and says how many items failed', async () => {
  const { post } = await serving()
  expect(await post('/echo.ini?x=1', seq(50_000))).toMatchObject({ status: 200, body: seq(50_000) })
  expect(await post('/on', '1\nx\n2')).toMatchObject({
    body: '[1,2]',
    headers: { 'content-type': 'application/json' },
    trailers: { 'batch-failures': '1' },
  })
  expect(await post('/first', seq(500_000))).toMatchObject({ status: 200, body: '1\n' })
  expect(await post('/echo')).toMatchObject({ status: 200, body: '' })
})

test('output streams while the body is still coming, and SIGTERM lets it finish', async () => {
  const { open, child, result } = await serving()
  const sending = open('/echo')
  sending.write('1\n')
  const [response] = await once(sending, 'response')
  child.kill('SIGTERM')
  await sleep(100)
  sending.end('2\n')
  expect([await text(response), (await result).code]).toEqual(['1\n2\n', 143])
})

test('a client that does not read stops its own upload', async () => {
  const { open } = await serving(['--max-body', '10GB'])
  const sending = open('/raw').on('response', response => response.pause().on('error', () => {}))
  let sent = 0
  while (
    sent < 200 &&
    (sending.write(Buffer.alloc(2 ** 20)) || (await Promise.race([once(sending, 'drain'), sleep(1000)])))
  )
    sent++
  sending.destroy()
  expect(sent).toBeLessThan(200)
})

test('a failure has a status if it is early, and breaks the answer if it is late', async () => {
  const { post, open, port } = await serving(['--max-body', '100'])
  expect(await post('/echo', 'x')).toMatchObject({
    status: 422,
    body: expect.stringMatching(/^echo.ini:1: \[unpack\] failed on 'x'/),
  })
  expect((await post('/echo', seq(100))).status).toBe(413)
  expect((await post('/on', ' '.repeat(101), { headers: { 'transfer-encoding': 'chunked' } })).status).toBe(
    413,
  )
  for (const rest of ['x\n', seq(100)]) {
    const sending = open('/echo')
    sending.write('1\n')
    const [response] = await once(sending, 'response')
    sending.end(rest)
    await expect(text(response)).rejects.toThrow('aborted')
  }
  const old = connect(port, '127.0.0.1')
  old.write('POST /echo HTTP/1.0\r\n\r\n')
  expect(await text(old)).toMatch(/^HTTP\/1.1 505/)
})

test('requests are limited, and a client that goes away stops its work and frees its place', async () => {
  const { open, post, stderr } = await serving(['--max-requests', '1'])
  const waiting = open('/wait').end('x')
  await vi.waitFor(() => expect(stderr()).toContain('waiting'), SOON)
  expect((await post('/echo')).status).toBe(503)
  waiting.destroy()
  await vi.waitFor(() => expect(stderr()).toContain('stopped'), SOON)
  expect((await post('/echo')).status).toBe(200)
})

test('only scripts inside the folder run', async () => {
  const [folder, other] = [folderWith(FILES), folderWith({ 'secret.ini': '[transit]' })]
  const secret = join(other.cwd, 'secret.ini')
  symlinkSync(secret, join(folder.cwd, 'link.ini'))
  const { post } = await serving([], folder)
  for (const path of ['/link', `/../..${secret}`, `/${encodeURIComponent(secret)}`, '/steps.mjs', '/'])
    expect((await post(path)).status).toBe(404)
  expect([(await post('/%')).status, (await post('/echo', '', { method: 'GET' })).status]).toEqual([400, 405])
  folder.write('a.ini', `[delegate]\nfile = ${secret}`)
  expect(await folder.run(['serve', '.'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not a script inside the folder'),
  })
})

test('a token is checked, and is needed beyond loopback or from a web page', async () => {
  const statuses = (server, ...all) =>
    Promise.all(all.map(async headers => (await server.post('/echo', '', { headers })).status))
  expect(
    await statuses(
      await serving(['--token', 'sesame']),
      {},
      { authorization: 'Bearer other' },
      { authorization: 'Bearer sesame' },
    ),
  ).toEqual([401, 401, 200])
  expect(await statuses(await serving(), { origin: 'https://example.com' }, { host: 'example.com' })).toEqual(
    [403, 403],
  )
  // With --check, so that nothing would listen if the guard failed.
  for (const host of ['0.0.0.0', ''])
    expect(await folderWith(FILES).run(['serve', '.', '--check', '--host', host])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('needs a token'),
    })
})

test('what validate leaves out as a filter is counted', async () => {
  const { post } = await serving()
  expect(await post('/valid', '{}\n{"id":1234567890123456789}')).toMatchObject({
    body: '{"id":1234567890123456789}\n',
    trailers: { 'batch-failures': '1' },
  })
})

test('a client that sends a large body before it reads gets its whole answer', async () => {
  const { open } = await serving()
  const body = seq(4_000_000)
  const sending = open('/raw').end(body)
  const [[response]] = await Promise.all([once(sending, 'response'), once(sending, 'finish')])
  expect((await text(response)) === body).toBe(true)
})
