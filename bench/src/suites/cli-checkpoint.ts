import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { onLines, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: '95 MB of lines on the stdin of `cat`, with a checkpoint after each 100,000',
  work: { count: 2_000_000, unit: 'lines' },
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    batch: {
      command: context => {
        // Or the next round would skip it all.
        rmSync(join(context.dir, 'done'), { force: true })
        return onLines('batch --size 100000 --checkpoint done -- cat').command(context)
      },
      stdin: 'lines',
    },
    split: onLines('env SHELL=/bin/sh split -l 100000 --filter cat'),
  },
  targets: [{ of: 'batch', to: 'split', measure: 'time', atMost: 3 }],
}
