// Records a real run of `batch --progress` on a terminal, and draws it as the README's docs/progress.svg.
import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { COLUMNS, drawTerminal, type Output } from './terminal-picture.js'
import { root } from './workspace.js'

const POST = `batch --jsonl --size 1000 --rate 25/s --bisect --failed rejected.jsonl \\
    --progress --post "$URL" < events.jsonl`

async function startApi(): Promise<Server> {
  const server = createServer(async (request, response) => {
    const events: { amount: unknown }[] = JSON.parse(await text(request))
    if (events.every(({ amount }) => typeof amount === 'number')) setTimeout(() => response.end(), 30)
    else response.writeHead(422).end('amount must be a number')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return server
}

/** What a terminal shows when the command is typed at it. util-linux's `script` is the terminal. */
async function record(command: string, cwd: string, url: string): Promise<Output[]> {
  const { NO_COLOR: _, ...inherited } = process.env
  const env = { ...inherited, PATH: `${cwd}:${process.env.PATH}`, SHELL: '/bin/sh', TERM: 'xterm', URL: url }
  const child = spawn('script', ['-qc', `stty cols ${COLUMNS}; ${command}`, '/dev/null'], { cwd, env })
  const outputs = [{ time: performance.now(), text: `$ ${command}\n` }]
  for await (const text of child.stdout.setEncoding('utf8')) outputs.push({ time: performance.now(), text })
  return outputs
}

const dir = mkdtempSync(join(tmpdir(), 'batch-picture-'))
const api = await startApi()
try {
  const events = Array.from({ length: 150_000 }, (_, n) => ({
    id: n + 1,
    amount: n === 41_206 ? 'a lot' : n % 90,
  }))
  writeFileSync(join(dir, 'events.jsonl'), events.map(event => `${JSON.stringify(event)}\n`).join(''))
  symlinkSync(join(root, 'packages/cli/dist/bin/batch.cjs'), join(dir, 'batch'))
  const url = `http://127.0.0.1:${(api.address() as AddressInfo).port}/`
  const outputs = [...(await record(POST, dir, url)), ...(await record('cat rejected.jsonl', dir, url))]
  assert.match(outputs.at(-1)?.text ?? '', /a lot/, 'the run did not set the bad event aside')
  writeFileSync(join(root, 'docs/progress.svg'), drawTerminal(outputs))
} finally {
  api.close()
  rmSync(dir, { recursive: true })
}
