import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { BIN, countOf, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

const countLines = countOf('\n')
let received = 0

// It runs in the harness's own process, which is idle while a command is timed.
const server = createServer((request, response) => {
  request.on('data', (chunk: Buffer) => (received += countLines(chunk)))
  request.on('end', () => response.writeHead(204).end())
})

const url = (): string => `http://127.0.0.1:${(server.address() as AddressInfo).port}/`

export const suite: Suite = {
  title: 'lines posted to a local server, 100 at a time',
  work: { count: 300_000, unit: 'lines' },
  rounds: 3,
  async setUp({ dir, count }) {
    writeLines(join(dir, 'lines'), count)
    await once(server.listen(0, '127.0.0.1'), 'listening')
  },
  outcome() {
    const lines = received
    received = 0
    return lines
  },
  tearDown: () => server.close(),
  contenders: {
    batch: { command: () => [process.execPath, BIN, '--size', '100', '--post', url()], stdin: 'lines' },
    'split and curl': {
      command: () => {
        const curl = `curl -fsS --noproxy '*' --data-binary @- ${url()}`
        return ['env', 'SHELL=/bin/sh', 'split', '-l', '100', '--filter', curl]
      },
      stdin: 'lines',
    },
  },
  targets: [{ of: 'batch', to: 'split and curl', atLeast: 10 }],
}
