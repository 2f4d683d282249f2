import { join } from 'node:path'
import { onLines, silent, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'lines as arguments of `true`, 100 at a time',
  work: { count: 100_000, unit: 'lines' },
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    batch: silent(onLines('batch --size 100 --args -- true')),
    'batch --timeout': silent(onLines('batch --size 100 --timeout 10m --args -- true')),
    'batch --log': silent(onLines('batch --size 100 --log /dev/null --args -- true')),
    xargs: silent(onLines('xargs -n 100 true')),
  },
  targets: [
    { of: 'batch', to: 'xargs', measure: 'time', atMost: 1.25 },
    // A timeout needs a process group for each command, so this shows the cost of launching by `spawn`.
    { of: 'batch --timeout', to: 'xargs', measure: 'time', atMost: 1.25 },
    // So does a log, which tells a signal from an exit code.
    { of: 'batch --log', to: 'xargs', measure: 'time', atMost: 1.25 },
  ],
}
