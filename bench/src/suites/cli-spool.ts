import { join } from 'node:path'
import { onLines, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: '97 MB of lines through a spool to `cat`, 100,000 at a time',
  work: { count: 2_040_000, unit: 'lines' },
  rounds: 5,
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    'batch --spool': onLines('batch --size 100000 --spool spool -- cat'),
    batch: onLines('batch --size 100000 -- cat'),
  },
  targets: [{ of: 'batch --spool', to: 'batch', measure: 'time', atMost: 2 }],
}
