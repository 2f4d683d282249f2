import { setTimeout as sleep } from 'node:timers/promises'
import { startFollower } from '../follow-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'how long after a line is appended to a followed log it comes out of `cat`, at the 99th percentile',
  work: { count: 150, unit: 'lines' },
  rounds: 3,
  contenders: {
    async batch({ count, dir }) {
      const follower = await startFollower(dir)
      return async () => {
        const all: number[] = []
        while (all.length < count) {
          // Uneven pauses, so that lines come at every point between two looks at the log.
          await sleep((all.length * 37) % 120)
          const written = performance.now()
          await follower.pass()
          all.push(performance.now() - written)
        }
        await follower.stop()
        return { lines: all.length, lateness: all.sort((a, b) => a - b)[Math.ceil(count * 0.99) - 1] }
      }
    },
  },
  targets: [{ of: 'batch', measure: 'lateness', atMost: 250 }],
}
