import { mkdtemp, open } from 'node:fs/promises'
import { join } from 'node:path'
import { setImmediate } from 'node:timers/promises'
import { addConcurrently, openSpool } from '../spool-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'a thousand callers add to a spool, or append JSON lines with one sync for each group',
  work: { count: 500_000, unit: 'items' },
  contenders: {
    async batchSpool({ dir, count }) {
      const spool = await openSpool(await mkdtemp(join(dir, 'run-')), 'spool')
      return async () => {
        await addConcurrently(count, item => spool.add(item))
        const { waiting } = await spool.status()
        await spool.close()
        return waiting
      }
    },
    async 'plain append'({ dir, count }) {
      const file = await open(join(await mkdtemp(join(dir, 'run-')), 'lines'), 'a')
      const lines: string[] = []
      let group: Promise<void> | undefined
      let stored = 0
      async function store(): Promise<void> {
        await setImmediate()
        group = undefined
        stored += lines.length
        await file.appendFile(lines.splice(0).join(''))
        await file.datasync()
      }
      return async () => {
        await addConcurrently(count, item => {
          lines.push(`${JSON.stringify(item)}\n`)
          group ??= store()
          return group
        })
        await file.close()
        return stored
      }
    },
  },
  targets: [{ of: 'batchSpool', to: 'plain append', atLeast: 0.5 }],
}
