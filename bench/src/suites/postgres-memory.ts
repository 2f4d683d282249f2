import { join } from 'node:path'
import { flatMemory } from '../flat-memory.js'
import { createFilesAndTable, csvLoader, dropTable } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory in loading ten million rows of CSV into PostgreSQL, and one million',
  work: { count: 10_000_000, unit: 'rows' },
  rounds: 1,
  setUp: createFilesAndTable,
  tearDown: dropTable,
  ...flatMemory({
    postgresWriter: share => async context => {
      const load = await csvLoader(join(context.dir, `${share}.csv`), context)
      return async () => ({ missing: Math.round(context.count * share) - (await load()) })
    },
  }),
}
