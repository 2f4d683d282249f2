import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { BIN } from '../command-work.js'
import type { Suite } from '../suite.js'

const EVERY = 100

export const suite: Suite = {
  title: `how long after the deadline of --every ${EVERY}ms the command reads the clock, at the 99th percentile`,
  work: { count: 200, unit: 'batches' },
  rounds: 3,
  contenders: {
    async batch({ count }) {
      const child = spawn(process.execPath, [BIN, '--every', `${EVERY}ms`, '--', 'date', '+%s%N'])
      async function lateness(): Promise<number> {
        const sent = performance.timeOrigin + performance.now()
        child.stdin.write('line\n')
        const [nanoseconds] = await once(child.stdout, 'data')
        return Number(`${nanoseconds}`) / 1e6 - sent - EVERY
      }
      // The first line also waits for Node to start.
      await lateness()
      return async () => {
        const all: number[] = []
        while (all.length < count) all.push(await lateness())
        child.stdin.end()
        return { batches: all.length, lateness: all.sort((a, b) => a - b)[Math.ceil(count * 0.99) - 1] }
      }
    },
  },
  targets: [{ of: 'batch', measure: 'lateness', atMost: 20 }],
}
