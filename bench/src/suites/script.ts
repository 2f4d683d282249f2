import { join } from 'node:path'
import { digestThrough, loadOurs, SCRIPT, writeJsonLines } from '../script-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'a script of unpack, assign, group and dump over a file of JSON Lines',
  work: { count: 1_000_000, unit: 'lines' },
  rounds: 3,
  setUp: ({ dir, count }) => writeJsonLines(join(dir, 'in'), count),
  contenders: {
    async '@batch/script'({ dir }) {
      const pipe = await loadOurs()
      return () => digestThrough(join(dir, 'in'), pipe)
    },
    async '@ezs/core'({ dir }) {
      const { default: ezs } = await import('@ezs/core')
      return () =>
        digestThrough(join(dir, 'in'), source =>
          ezs.createPipeline(source, ezs.compileCommands(ezs.parseString(SCRIPT))),
        )
    },
  },
  targets: [{ of: '@batch/script', to: '@ezs/core', atLeast: 5 }],
}
