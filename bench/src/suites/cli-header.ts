import { join } from 'node:path'
import { appendLines } from '../append-lines.js'
import { countOf, onLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: '95 MB of lines on the stdin of `cat`, 100,000 at a time under a header',
  work: { count: 2_000_000, unit: 'lines' },
  setUp: ({ dir, count }) =>
    appendLines(join(dir, 'lines'), count, n =>
      n ? `logs/2024/05/${n % 31}/gateway-eu-west/${n}.access\n` : 'path\n',
    ),
  contenders: {
    batch: { ...onLines('batch --size 100000 --header -- cat'), result: countOf('.access') },
    split: { ...onLines('env SHELL=/bin/sh split -l 100000 --filter cat'), result: countOf('.access') },
  },
  targets: [{ of: 'batch', to: 'split', measure: 'time', atMost: 2 }],
}
