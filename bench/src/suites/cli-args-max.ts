import { join } from 'node:path'
import { onLines, silent, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'lines as arguments of `true`, as many as fit',
  work: { count: 2_000_000, unit: 'lines' },
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  contenders: {
    batch: silent(onLines('batch --size max --args -- true')),
    xargs: silent(onLines('xargs true')),
  },
  targets: [{ of: 'batch', to: 'xargs', measure: 'time', atMost: 1.2 }],
}
