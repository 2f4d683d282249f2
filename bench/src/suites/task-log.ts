import { join } from 'node:path'
import { typed, writeLines } from '../command-work.js'
import { untilPosted } from '../follow-work.js'
import { LineServer } from '../line-server.js'
import { taskCode } from '../readme.js'
import type { Suite } from '../suite.js'

const server = new LineServer()
const SPLIT = `cat app.log | split -C 1MB --filter 'curl -fsS --noproxy "*" --data-binary @- "$URL"'`

export const suite: Suite = {
  title:
    "the README's log shipper, through its spool to a local server, until the last batch has waited out its second",
  work: { count: 10_000_000, unit: 'lines' },
  rounds: 3,
  setUp({ dir, count }) {
    writeLines(join(dir, 'app.log'), count)
    return server.start()
  },
  outcome: () => server.takeCount(),
  tearDown: () => server.stop(),
  contenders: {
    batch: { command: ({ count }) => untilPosted(taskCode('Ship a log'), server, count) },
    'split and curl': { command: () => typed(SPLIT, { URL: server.url }) },
  },
  targets: [{ of: 'batch', to: 'split and curl' }],
}
