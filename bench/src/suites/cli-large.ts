import { join } from 'node:path'
import { onLines, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

const FLAGS = ['--every 1m', '--bytes 5MiB', '--stats', '--progress', '--failed failed']

export const suite: Suite = {
  title: '95 MB of lines on the stdin of `cat`, 100,000 at a time',
  work: { count: 2_000_000, unit: 'lines' },
  rounds: 9,
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    batch: onLines('batch --size 100000 -- cat'),
    ...Object.fromEntries(
      FLAGS.map(flag => [`batch ${flag}`, onLines(`batch --size 100000 ${flag} -- cat`)]),
    ),
    split: onLines('env SHELL=/bin/sh split -l 100000 --filter cat'),
  },
  targets: [
    { of: 'batch', to: 'split', measure: 'time', atMost: 2 },
    ...FLAGS.map(flag => ({ of: `batch ${flag}`, to: 'split', measure: 'time' as const, atMost: 2 })),
  ],
}
