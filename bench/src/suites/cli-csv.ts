import { join } from 'node:path'
import { appendLines } from '../append-lines.js'
import { countOf, onLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: '60 MB of CSV on the stdin of `cat`, 100,000 rows at a time',
  work: { count: 1_100_000, unit: 'rows' },
  setUp: ({ dir, count }) =>
    appendLines(join(dir, 'lines'), count, n =>
      n ? `${n},user${n}@example.org,"Leeds, UK",${n % 977},2024-05\n` : 'id,email,city,n,month\n',
    ),
  contenders: {
    batch: { ...onLines('batch --size 100000 --csv -- cat'), result: countOf('@') },
    split: { ...onLines('env SHELL=/bin/sh split -l 100000 --filter cat'), result: countOf('@') },
  },
  targets: [{ of: 'batch', to: 'split', measure: 'time', atMost: 4 }],
}
