import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { typed } from '../command-work.js'
import { taskCode } from '../readme.js'
import type { Context, Suite } from '../suite.js'

const TEXT = Array.from({ length: 500 }, (_, n) => `GET /orders/${n * 7919} 200 ${n % 97} ms\n`).join('')

function writeLogs({ dir, count }: Context): void {
  rmSync(join(dir, 'logs'), { recursive: true, force: true })
  mkdirSync(join(dir, 'logs'))
  for (let n = 0; n < count; n++) writeFileSync(join(dir, 'logs', `${n}.log`), TEXT)
}

export const suite: Suite = {
  title: "the README's `find` and `gzip`, on files of 14 kB",
  work: { count: 10_000, unit: 'files' },
  rounds: 3,
  setUp: writeLogs,
  outcome(context) {
    const packed = readdirSync(join(context.dir, 'logs')).filter(name => name.endsWith('.gz'))
    writeLogs(context)
    return packed.length
  },
  contenders: {
    batch: { command: () => typed(taskCode('Replace xargs')) },
    // Without -n, xargs would fill its command lines and leave most of its four slots idle.
    xargs: { command: () => typed("find . -name '*.log' -print0 | xargs -0 -P 4 -n 100 gzip") },
  },
  targets: [{ of: 'batch', to: 'xargs' }],
}
