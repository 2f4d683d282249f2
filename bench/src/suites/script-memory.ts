import { join } from 'node:path'
import { flatMemory } from '../flat-memory.js'
import { digestThrough, loadOurs, writeJsonLines } from '../script-work.js'
import type { Suite } from '../suite.js'

// With fewer lines, the smaller run would end before V8's young generation has grown to its full size.
export const suite: Suite = {
  title: 'peak memory of a script over twenty million JSON lines, and two million',
  work: { count: 20_000_000, unit: 'lines' },
  rounds: 1,
  setUp({ dir, count }) {
    for (const share of [1, 0.1]) writeJsonLines(join(dir, `${share}`), Math.round(count * share))
  },
  ...flatMemory({
    script:
      share =>
      async ({ dir }) => {
        const pipe = await loadOurs()
        return () => digestThrough(join(dir, `${share}`), pipe).then(() => 'done')
      },
  }),
}
