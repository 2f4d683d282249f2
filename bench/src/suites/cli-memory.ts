import { join } from 'node:path'
import { onLines, silent, writeLines } from '../command-work.js'
import { flatMemory } from '../flat-memory.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory of the command over twenty million lines, and two million, 10,000 at a time',
  work: { count: 20_000_000, unit: 'lines' },
  rounds: 3,
  setUp({ dir, count }) {
    for (const share of [1, 0.1]) writeLines(join(dir, `${share}`), Math.round(count * share))
  },
  ...flatMemory({
    batch: share => ({ ...silent(onLines('batch --size 10000 -- true')), stdin: `${share}` }),
  }),
}
