import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { connect } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { describeWith, program } from '../../../testing/services.js'
import { batch, workspace } from './harness.js'
import { serve } from './server.js'

const NO_VARIABLES = Object.fromEntries(
  ['http', 'https', 'all', 'no']
    .flatMap(kind => [`${kind}_proxy`, `${kind.toUpperCase()}_PROXY`])
    .map(name => [name, '']),
)

const CONNECTED = 'HTTP/1.1 200 Connected\r\n\r\n'

const post = (url, flags, env = {}) =>
  batch(['--post', url, '-n', '1', ...flags], 'a\nb\n', { env: { ...NO_VARIABLES, ...env } })

/** A proxy on loopback. With `login` it wants that. `onTunnel` gets the socket of a request for a tunnel, in place of the server. */
async function proxy({ login = undefined, onTunnel = undefined, tls = undefined } = {}) {
  const asked = []
  const admits = ({ method, url, headers }) => {
    asked.push(`${method} ${url}`)
    return !login || headers['proxy-authorization'] === `Basic ${btoa(login)}`
  }
  const server = tls ? createSecureServer(tls) : createServer()
  server.on('request', (incoming, response) => {
    if (!admits(incoming)) return response.writeHead(407).end()
    const { method, headers } = incoming
    incoming.pipe(
      request(incoming.url, { method, headers }, reply => reply.pipe(response.writeHead(reply.statusCode))),
    )
  })
  server.on('connect', (incoming, socket) => {
    socket.on('error', () => {})
    onTestFinished(() => void socket.destroy())
    if (!admits(incoming)) return socket.end('HTTP/1.1 407 Login\r\ncontent-length: 0\r\n\r\n')
    if (onTunnel) return onTunnel(socket)
    const target = connect(Number(incoming.url.split(':')[1]), '127.0.0.1').on('error', () => {})
    socket.write(CONNECTED)
    socket.pipe(target).pipe(socket)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  return { asked, host: `127.0.0.1:${server.address().port}`, server }
}

test('--proxy sends each request through it, with the login of its URL', async () => {
  const [server, { host, asked }] = [await serve(), await proxy({ login: 'me:p@ss' })]
  const { code } = await post(`${server.url}/in?x=1`, ['--proxy', `http://me:p%40ss@${host}`])
  expect([code, server.bodies(), asked]).toEqual([
    0,
    ['a\n', 'b\n'],
    Array(2).fill(`POST ${server.url}/in?x=1`),
  ])
})

test.each([
  [[], {}, 0],
  [['--proxy', 'env'], {}, 2],
  [['--proxy', 'env'], { NO_PROXY: '127.0.0.1' }, 0],
])('HTTP_PROXY is heeded only under --proxy env, and so is NO_PROXY: %j %j', async (flags, env, through) => {
  const [server, { host, asked }] = [await serve(), await proxy()]
  const { code } = await post(server.url, flags, { HTTP_PROXY: `http://${host}`, ...env })
  expect([code, server.requests.length, asked.length]).toEqual([0, 2, through])
})

test('a failure to connect names --proxy only if a proxy variable is set', async () => {
  const { host, server } = await proxy()
  server.close()
  expect((await post(`http://${host}`, [])).stderr).not.toContain('--proxy')
  const { stderr } = await post(`http://${host}`, [], { https_proxy: `http://${host}` })
  expect(stderr).toContain('https_proxy is set, but is heeded only with --proxy env')
})

test.each(['http', 'https'])(
  'a refusal by the proxy is no delivery to an %s URL, and shows no password',
  async scheme => {
    const [server, { host }] = [await serve(), await proxy({ login: 'me:right' })]
    const { code, stderr } = await post(server.url.replace('http', scheme), [
      '--proxy',
      `http://me:SECRET@${host}`,
    ])
    expect([code, server.requests, stderr]).toEqual([
      123,
      [],
      expect.stringContaining('the proxy wants a login'),
    ])
    expect(stderr).not.toContain('SECRET')
  },
)

test("a proxy's own 2xx, in place of a tunnel, is no delivery", async () => {
  const { host } = await proxy({ onTunnel: socket => socket.end('HTTP/1.1 204 No Content\r\n\r\n') })
  const { code, stderr } = await post(`https://${host}`, ['--proxy', `http://${host}`])
  expect([code, stderr]).toEqual([123, expect.stringContaining('204')])
})

test('a tunnel that closes during the handshake fails the batch', async () => {
  const { host } = await proxy({
    onTunnel: socket => socket.once('data', () => socket.end()).write(CONNECTED),
  })
  const { code, stderr } = await post(`https://${host}`, ['--proxy', `http://${host}`])
  expect([code, stderr]).toEqual([123, expect.stringContaining('TLS')])
})

test.each([
  ['a tunnel', () => {}],
  ['a handshake', socket => socket.write(CONNECTED)],
])('--timeout ends the wait for %s', async (_, onTunnel) => {
  const { host } = await proxy({ onTunnel })
  const { code, stderr } = await post(`https://${host}`, ['--proxy', `http://${host}`, '--timeout', '300ms'])
  expect([code, stderr]).toEqual([123, expect.stringContaining('timed out')])
})

test.each([
  [
    ['--post', 'http://127.0.0.1:1', '--proxy', 'socks5://me:SECRET@127.0.0.1:1'],
    '--proxy takes env, or a valid URL',
  ],
  [['--proxy', 'env', '--', 'cat'], '--proxy needs --post'],
])('%j is refused', async (args, message) => {
  const { code, stderr } = await batch(args)
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)])
  expect(stderr).not.toContain('SECRET')
})

/** Holds each request up just before it takes its socket, as a busy machine may. */
const STALL = `
  const { prototype } = require('node:http').ClientRequest
  const { onSocket } = prototype
  prototype.onSocket = function (...args) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)
    onSocket.apply(this, args)
  }`

/** A certificate for loopback, and the variables of a stalling command that trusts it. */
function certificate() {
  const here = workspace()
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:localhost`
  execFileSync('openssl', words.split(/\s+/), { cwd: here.cwd, stdio: 'ignore' })
  here.write('stall.cjs', STALL)
  return {
    tls: { key: here.read('key'), cert: here.read('cert') },
    env: { NODE_EXTRA_CA_CERTS: `${here.cwd}/cert`, NODE_OPTIONS: `--require "${here.cwd}/stall.cjs"` },
  }
}

await describeWith(program('openssl', ['version']), () => {
  test.each(['http', 'https'])('requests to an https URL share one tunnel of an %s proxy', async scheme => {
    const { tls, env } = certificate()
    const server = await serve(() => 200, tls)
    const { host, asked } = await proxy(scheme === 'https' ? { tls } : {})
    const { code, stderr } = await post(server.url, ['--proxy', `${scheme}://${host}`], env)
    expect([code, stderr, server.bodies(), asked]).toEqual([
      0,
      '',
      ['a\n', 'b\n'],
      [`CONNECT ${new URL(server.url).host}`],
    ])
  })

  test('requests to an http URL go through an https proxy', async () => {
    const { tls, env } = certificate()
    const [server, { host, asked }] = [await serve(), await proxy({ tls })]
    const { code, stderr } = await post(server.url, ['--proxy', `https://${host}`], env)
    expect([code, stderr, server.bodies(), asked.length]).toEqual([0, '', ['a\n', 'b\n'], 2])
  })

  test('a certificate that is not trusted is refused through a tunnel too', async () => {
    const [server, { host }] = [await serve(() => 200, certificate().tls), await proxy()]
    const { code, stderr } = await post(server.url, ['--proxy', `http://${host}`])
    expect([code, server.requests, stderr]).toEqual([123, [], expect.stringContaining('NODE_EXTRA_CA_CERTS')])
  })
})
