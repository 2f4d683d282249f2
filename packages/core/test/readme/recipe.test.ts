// Runs the reference's service as it is printed there.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { expect, onTestFinished, test, vi } from 'vitest'

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return server.address().port
}

function recipe() {
  const reference = readFileSync(new URL('../../REFERENCE.md', import.meta.url), 'utf8')
  const [, contents] = /## In a long-running service\s+```ts no-run\n(.*?)```/s.exec(reference)
  const alias = { '@batch/core': fileURLToPath(new URL('../../src/index.ts', import.meta.url)) }
  const stdin = { contents, loader: 'ts', resolveDir: '.' }
  return buildSync({ stdin, alias, bundle: true, platform: 'node', write: false }).outputFiles[0].text
}

async function startService() {
  const stored = []
  const sink = createServer(async (request, response) => {
    const body = await text(request)
    if (body === 'bad') response.writeHead(500).end()
    else if (body !== 'hangs') response.end(`${stored.push(body)}`)
  })
  const free = createServer()
  const env = { SINK_URL: `http://127.0.0.1:${await listen(sink)}`, PORT: await listen(free) }
  await new Promise(resolve => free.close(resolve))
  const child = spawn(process.execPath, { env })
  onTestFinished(() => {
    child.kill('SIGKILL')
    sink.close().closeAllConnections()
  })
  child.stdin.end(recipe())
  const stderr = text(child.stderr)
  const ask = init => fetch(`http://127.0.0.1:${env.PORT}`, { headers: { connection: 'close' }, ...init })
  await vi.waitFor(ask, 30_000)
  return {
    stored,
    post: async body => (await ask({ method: 'POST', body })).status,
    metrics: async () => (await ask()).json(),
    terminate: async () => child.kill() && [(await once(child, 'exit'))[0], await stderr],
  }
}

test('the service outlives a bad batch, counts it, and delivers what waits on SIGTERM', async () => {
  const { stored, post, metrics, terminate } = await startService()
  expect(await post('bad')).toBe(202)
  await vi.waitFor(
    async () => expect(await metrics()).toMatchObject({ attempts: 3, errors: 3, failed: 1 }),
    30_000,
  )
  expect(await post('good')).toBe(202)
  expect([await terminate(), stored]).toEqual([[0, "failed: [ 'bad' ]\n"], ['good']])
})

test('the service names what it could not deliver by its deadline', async () => {
  const { post, terminate } = await startService()
  await post('hangs')
  expect(await terminate()).toEqual([1, "not delivered: [ 'hangs' ]\n"])
})
