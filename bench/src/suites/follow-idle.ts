import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { startFollower } from '../follow-work.js'
import type { Suite } from '../suite.js'

/** User and system time of all its threads, which Linux counts in hundredths of a second. */
function cpuSeconds(pid: number): number {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15)
  return (Number(user) + Number(system)) / 100
}

export const suite: Suite = {
  title: 'the share of a core that a follower uses while nothing is written',
  work: { count: 20, unit: 'seconds' },
  rounds: 3,
  contenders: {
    async batch({ count, dir }) {
      const follower = await startFollower(dir)
      return async () => {
        const before = cpuSeconds(follower.pid)
        await sleep(count * 1000)
        const cpu = (100 * (cpuSeconds(follower.pid) - before)) / count
        // It must still be following.
        await follower.pass()
        await follower.stop()
        return { cpu }
      }
    },
  },
  targets: [{ of: 'batch', measure: 'cpu', atMost: 1 }],
}
