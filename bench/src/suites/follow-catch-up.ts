import { join } from 'node:path'
import { LARGE_LOG, POSTING, untilPosted, writeLog } from '../follow-work.js'
import { LineServer } from '../line-server.js'
import type { Command, Suite } from '../suite.js'

const server = new LineServer()

const posting = (start: string): Command => ({
  command: ({ count }) => untilPosted(`${start} ${POSTING}`, server, count),
})

export const suite: Suite = {
  title: 'a log of 500 MB posted to a local server, followed or piped from `cat`, with the same flags',
  work: { count: LARGE_LOG, unit: 'lines' },
  rounds: 3,
  setUp({ dir, count }) {
    writeLog(join(dir, 'app.log'), count)
    return server.start()
  },
  outcome: () => server.takeCount(),
  tearDown: () => server.stop(),
  contenders: {
    '--follow': posting('batch --follow app.log'),
    piped: posting('cat app.log | batch'),
    '--follow --checkpoint': posting('batch --follow app.log --checkpoint place'),
    'piped --checkpoint': posting('cat app.log | batch --checkpoint place'),
    '--follow --spool': posting('batch --follow app.log --spool spool'),
    'piped --spool': posting('cat app.log | batch --spool spool'),
  },
  targets: [
    { of: '--follow', to: 'piped', atLeast: 0.9 },
    { of: '--follow --checkpoint', to: 'piped --checkpoint', atLeast: 0.9 },
    { of: '--follow --spool', to: 'piped --spool', atLeast: 0.9 },
  ],
}
