import { join } from 'node:path'
import { flatMemory } from '../flat-memory.js'
import { LARGE_LOG, POSTING, untilPosted, writeLog } from '../follow-work.js'
import { LineServer } from '../line-server.js'
import type { Command, Suite } from '../suite.js'

const server = new LineServer()

function following(flags: string): (share: number) => Command {
  return share => ({
    command: ({ count }) =>
      untilPosted(`batch --follow ${share}.log ${flags} ${POSTING}`, server, Math.round(count * share)),
    result: (_, { count }) => ({ repeated: server.takeCount() - Math.round(count * share) }),
  })
}

export const suite: Suite = {
  title: 'peak memory in catching up on a log of 1 GB, and on one of 100 MB',
  work: { count: 2 * LARGE_LOG, unit: 'lines' },
  rounds: 3,
  setUp({ dir, count }) {
    for (const share of [1, 0.1]) writeLog(join(dir, `${share}.log`), Math.round(count * share))
    return server.start()
  },
  tearDown: () => server.stop(),
  ...flatMemory({ '--checkpoint': following('--checkpoint place'), '--spool': following('--spool spool') }),
}
