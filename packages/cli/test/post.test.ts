import { execFileSync } from 'node:child_process'
import { gzipSync } from 'node:zlib'
import { describe, expect, test, vi } from 'vitest'
import { describeWith, program } from '../../../testing/services.js'
import { parseCommandLine } from '../src/flags/command-line.js'
import { batch, SOON, seq, start, workspace } from './harness.js'
import { listen, serve } from './server.js'

const post = ({ url }, flags, input, here) =>
  batch(['--post', url, ...(flags.match(/\S+/g) ?? [])], input, here)
const AGAIN = '--retries inf --retry-delay 0ms'

describe('the request', () => {
  test.each([
    ['', 'a\r\n\n\xff\nlast', 'text/plain'],
    ['--json', 'a\n"b"\nc\n', 'application/json'],
    ['--jsonl', '{"n":12345678901234567890}\n[]\n1\n', 'application/json'],
    ['--csv', 'a,b\n1,"x\ny"\n2,z\n3,w\n', 'text/csv'],
    ['--header --gzip', 'h\n1\n2\n3\n', 'text/plain'],
    ['-0', 'a\nb\0c\0d', 'application/octet-stream'],
  ])('under "%s" holds what a command gets', async (flags, text, type) => {
    const server = await serve()
    const input = Buffer.from(text, 'latin1')
    const shaping = flags.split(' ').filter(flag => flag && flag !== '--gzip')
    const { bytes } = await batch(['-n', '2', ...shaping, '--', 'cat'], input)
    expect(await post(server, `-n 2 ${flags}`, input)).toMatchObject({ code: 0, stdout: '', stderr: '' })
    expect(Buffer.concat(server.requests.map(request => request.bytes))).toEqual(bytes)
    expect(server.requests.map(({ headers }) => headers['content-type'])).toEqual([type, type])
    expect(new Set(server.requests.map(({ socket }) => socket)).size).toBe(1)
  })

  test('keeps every line of a large input through retries and tuning', async () => {
    const taken = []
    const server = await serve(({ body }, count) => (count % 7 ? taken.push(body) && 200 : 502))
    expect((await post(server, `-n auto -j 3 ${AGAIN}`, seq(500_000))).code).toBe(0)
    taken.sort((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10))
    expect(taken.join('') === seq(500_000)).toBe(true)
  })

  test('has the headers of flags and of a file from Windows', async () => {
    const [server, here] = [await serve(), workspace()]
    here.write('headers', '\ufeffX-Tag: a\r\n\r\nContent-Type:  text/x-mine \r\n')
    await post(server, '-H @headers -H x-tag:b', 'line\n', here)
    expect(server.requests[0].headers).toMatchObject({ 'x-tag': 'a, b', 'content-type': 'text/x-mine' })
  })

  test('is only described in a dry run', async () => {
    const server = await serve()
    const { stdout } = await post({ url: `${server.url}/path?query` }, '--dry-run', seq(3))
    expect([stdout, server.requests]).toEqual([`POST ${server.url}  # lines 1-3, 6 bytes\n`, []])
  })
})

describe('an answer', () => {
  test.each([
    [401, '', /answered 401/],
    [302, '', /redirects are not followed/],
    [207, '', /--reply elasticsearch/],
    [200, '{"errors":true}', /--reply elasticsearch/],
  ])('of %i %s fails the batch with no retry and no halves', async (status, body, message) => {
    const server = await serve(() => [status, body, { location: '/elsewhere' }])
    const { code, stderr } = await post(server, `${AGAIN} --bisect`, seq(4))
    expect([code, server.bodies()]).toEqual([123, [seq(4)]])
    expect(stderr).toMatch(message)
  })

  test('that reports failures is seen even if it comes compressed', async () => {
    const server = await serve(() => [200, gzipSync('{"errors":true}'), { 'content-encoding': 'gzip' }])
    expect((await post(server, '', 'a\n')).code).toBe(123)
  })

  test.each([
    [400, `${AGAIN} --bisect`],
    [413, ''],
  ])('of %i leaves the line to blame alone in --failed', async (status, flags) => {
    const [server, here] = [await serve(({ body }) => (body.includes('3') ? status : 200)), workspace()]
    expect((await post(server, `${flags} --failed bad`, seq(4), here)).code).toBe(123)
    expect(server.bodies()).toEqual([seq(4), seq(2), '3\n4\n', '3\n', '4\n'])
    expect(here.read('bad')).toBe('3\n')
  })

  test('of 503 is retried, with one note for the outage and each status in the log', async () => {
    const [server, here] = [await serve((_, count) => (count > 20 ? 202 : 503)), workspace()]
    const { code, stderr } = await post(server, `${AGAIN} --log log`, 'a\n', here)
    expect(code).toBe(0)
    expect(stderr).toBe(
      `batch: will retry: POST ${server.url} answered 503\nbatch: the server takes batches again\n`,
    )
    expect(here.read('log').match(/(?<="status":)\d+/g)).toEqual([...Array(20).fill('503'), '202'])
  })

  test('with Retry-After holds the batch, and two signals end the wait', async () => {
    const server = await serve(() => [429, '', { 'retry-after': '500' }])
    const run = start(['--post', server.url, ...AGAIN.split(' ')])
    run.child.stdin.end('a\n')
    await vi.waitFor(() => expect(run.stderr()).toContain('Retry-After of 500s'), SOON)
    run.child.kill('SIGTERM')
    await vi.waitFor(() => expect(run.stderr()).toContain('again to end the requests'), SOON)
    run.child.kill('SIGTERM')
    expect([(await run.result).code, server.requests.length]).toEqual([143, 1])
  })

  test('that never comes is a timeout, for which no line is blamed', async () => {
    const { code, stderr } = await post(await serve(() => {}), '--timeout 200ms --bisect --stats -t', seq(4))
    expect(code).toBe(123)
    expect(stderr.match(/# lines?.*|timed out after \S+/g)).toEqual([
      '# lines 1-4, 8 bytes',
      'timed out after 0.2s',
    ])
    expect(parseCommandLine(['--post', 'http://127.0.0.1'], undefined).flags.timeout).toBe(300_000)
  })

  test('of 413 is heard even if the server hangs up in the midst of the upload', async () => {
    let received = 0
    const url = await listen(async (request, response) => {
      if (request.headers['content-length'] > 6e6)
        return response.writeHead(413, { connection: 'close' }).end()
      for await (const chunk of request) received += chunk.length
      response.end()
    })
    const input = `${'x'.repeat(999_999)}\n`.repeat(20)
    expect([(await post({ url }, '', input)).code, received]).toEqual([0, input.length])
  })

  test('of 200 before the upload has ended does not cut it short', async () => {
    let received = 0
    const url = await listen((request, response) => {
      response.end()
      request.on('data', chunk => (received += chunk.length))
    })
    const input = `${'x'.repeat(999_999)}\n`.repeat(20)
    expect((await post({ url }, '', input)).code).toBe(0)
    await vi.waitFor(() => expect(received).toBe(input.length), SOON)
  })
})

test('a kept connection that the server closes fails no batch', async () => {
  const used = new Set()
  const server = await serve(({ socket }) =>
    used.has(socket) ? void socket.destroy() : used.add(socket) && 200,
  )
  const { code, stderr } = await post(server, '-n 1', seq(2))
  expect([code, server.bodies()]).toEqual([0, ['1\n', '2\n', '2\n']])
  expect(stderr).toContain('goes once more')
})

test('a checkpoint resumes at the batch that was refused', async () => {
  const [server, here] = [await serve((_, count) => (count === 2 ? 500 : 200)), workspace()]
  expect((await post(server, '-n 1 --checkpoint done', seq(3), here)).code).toBe(123)
  expect((await post(server, '-n 1 --checkpoint done', seq(3), here)).code).toBe(0)
  expect(server.bodies().join('')).toBe('1\n2\n2\n3\n')
})

test('no credential is printed, though the server echoes them all', async () => {
  const server = await serve(({ path, headers }) => [500, `\x1b[2J${path}\n${JSON.stringify(headers)}`])
  const here = workspace()
  const url = `${server.url.replace('//', '//me:SECRET1@')}/hook/SECRET2?key=SECRET3`
  const flags = '-H x-key:SECRET4 -t --log log --retries 1 --stats'
  const { stderr } = await post({ url }, flags, 'a\n', { ...here, env: { NODE_DEBUG: 'batch' } })
  const login = btoa('me:SECRET1')
  expect(server.requests[0].headers.authorization).toBe(`Basic ${login}`)
  expect(stderr).toContain('"x-key":"***"')
  expect(stderr + here.read('log')).not.toMatch(new RegExp(`SECRET|${login}|\x1b`))
})

const TO = ['--post', 'http://127.0.0.1:1/SECRET']

test.each([
  [['--post', 'me:SECRET@host'], 'starts with http://'],
  [[...TO, '--', 'SECRET'], 'takes the place of a command'],
  [[...TO, '--args'], "cannot be used with option '--args'"],
  [[...TO, '-H', 'a: b', '-H', 'Bearer SECRET'], '-H number 2 is not of the form'],
  [[...TO, '-H', 'a: SECRET\nb: c'], 'has a line break'],
  [[...TO, '-H', 'X-Key: '], 'has no value'],
  [[...TO, '-H', 'Content-Length: 5'], 'sets content-length'],
  [[...TO, '-H', '@headers'], 'line 3 of headers sets authorization a second time'],
  [[...TO, '-H', '@missing'], 'cannot read headers from missing'],
  [[...TO, '--header=X-Key: SECRET'], "unknown option '--header'"],
  [['--header', 'X-Key: SECRET', ...TO], 'use -H'],
  [[...TO, '--reply', 'elasticsearch', '--jsonl'], 'cannot be used with'],
  [['--gzip', '--', 'cat'], 'need --post'],
  [[TO[1]], 'use --post URL'],
])('%j is bad usage, and its secret is not quoted', async (args, message) => {
  const here = workspace()
  here.write('headers', 'Authorization: SECRET\n\nauthorization: SECRET\n')
  const { code, stderr } = await batch(args, '', here)
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)])
  expect(stderr).not.toContain('SECRET')
})

await describeWith(program('openssl', ['version']), () => {
  test('https needs a certificate that is trusted', async () => {
    const here = workspace()
    const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert
      -subj /CN=test -addext subjectAltName=IP:127.0.0.1`
    execFileSync('openssl', words.split(/\s+/), { cwd: here.cwd, stdio: 'ignore' })
    const server = await serve(() => 200, { key: here.read('key'), cert: here.read('cert') })
    expect((await post(server, '', 'a\n')).stderr).toContain('NODE_EXTRA_CA_CERTS')
    const { code } = await post(server, '', 'b\n', { env: { NODE_EXTRA_CA_CERTS: `${here.cwd}/cert` } })
    expect([code, server.bodies()]).toEqual([0, ['b\n']])
  })
})
