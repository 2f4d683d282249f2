import { join } from 'node:path'
import { BIN, writeLines } from '../command-work.js'
import { LineServer } from '../line-server.js'
import type { Suite } from '../suite.js'

const server = new LineServer()

export const suite: Suite = {
  title: 'lines posted to a local server, 100 at a time',
  work: { count: 300_000, unit: 'lines' },
  rounds: 3,
  setUp({ dir, count }) {
    writeLines(join(dir, 'lines'), count)
    return server.start()
  },
  outcome: () => server.takeCount(),
  tearDown: () => server.stop(),
  contenders: {
    batch: { command: () => [process.execPath, BIN, '--size', '100', '--post', server.url], stdin: 'lines' },
    'split and curl': {
      command: () => {
        const curl = `curl -fsS --noproxy '*' --data-binary @- ${server.url}`
        return ['env', 'SHELL=/bin/sh', 'split', '-l', '100', '--filter', curl]
      },
      stdin: 'lines',
    },
  },
  targets: [{ of: 'batch', to: 'split and curl', atLeast: 10 }],
}
