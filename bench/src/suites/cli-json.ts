import { join } from 'node:path'
import { countOf, onLines, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: '95 MB of lines as JSON arrays on the stdin of `cat`, 100,000 at a time',
  work: { count: 2_000_000, unit: 'lines' },
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    batch: { ...onLines('batch --size 100000 --json -- cat'), result: countOf('.access') },
    split: { ...onLines('env SHELL=/bin/sh split -l 100000 --filter cat'), result: countOf('.access') },
  },
  targets: [{ of: 'batch', to: 'split', measure: 'time', atMost: 6 }],
}
