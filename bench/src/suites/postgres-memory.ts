import { join } from 'node:path'
import { writeCsvFile } from '../csv-files.js'
import { flatMemory } from '../flat-memory.js'
import { createTable, csvLoader, dropTable } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory in loading ten million rows of CSV into PostgreSQL, and one million',
  work: { count: 10_000_000, unit: 'rows' },
  rounds: 1,
  setUp(context) {
    for (const share of [1, 0.1])
      writeCsvFile(join(context.dir, `${share}.csv`), Math.round(context.count * share), 'plain')
    return createTable(context)
  },
  tearDown: dropTable,
  ...flatMemory({
    postgresWriter: share => async context => {
      const load = await csvLoader(join(context.dir, `${share}.csv`), context)
      return async () => ({ missing: Math.round(context.count * share) - (await load()) })
    },
  }),
}
