import { join } from 'node:path'
import { writeCsvFile } from '../csv-files.js'
import { flatMemory } from '../flat-memory.js'
import { loading } from '../load-csv.js'
import { createTable, dropTable } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory of loadCsv on ten million rows, and on one million',
  work: { count: 10_000_000, unit: 'rows' },
  rounds: 1,
  setUp(context) {
    for (const share of [1, 0.1])
      writeCsvFile(join(context.dir, `${share}.csv`), Math.round(context.count * share), 'plain')
    return createTable(context)
  },
  tearDown: dropTable,
  ...flatMemory({
    loadCsv: share =>
      loading(`${share}.csv`, (received, count) => ({ missing: Math.round(count * share) - received })),
  }),
}
