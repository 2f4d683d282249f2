import { join } from 'node:path'
import { onLines, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'lines on the stdin of `cat`, 100 at a time',
  work: { count: 100_000, unit: 'lines' },
  rounds: 3,
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    batch: onLines('batch --size 100 -- cat'),
    split: onLines('env SHELL=/bin/sh split -l 100 --filter cat'),
    parallel: onLines('parallel --keep-order --pipe -N100 cat'),
  },
  targets: [
    { of: 'batch', to: 'split', atLeast: 1 },
    { of: 'batch', to: 'parallel', atLeast: 8 },
  ],
}
