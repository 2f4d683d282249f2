import { flatMemory } from '../flat-memory.js'
import { openSpool, writeBacklogs } from '../spool-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory in draining a backlog of 1 GB, and of 100 MB',
  work: { count: 1_000_000, unit: 'items' },
  // A round uses up the backlogs.
  rounds: 1,
  setUp: writeBacklogs,
  ...flatMemory({
    batchSpool:
      share =>
      async ({ dir, count }) => {
        const spool = await openSpool(dir, `${share}`)
        return async () => {
          let missing = Math.round(count * share)
          spool.work(items => (missing -= items.length), { size: 1000 })
          await spool.drain()
          await spool.close()
          return { missing }
        }
      },
  }),
}
