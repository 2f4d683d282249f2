import { flatMemory } from '../flat-memory.js'
import { loading } from '../load-csv.js'
import { createFilesAndTable, dropTable } from '../postgres-table.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory of loadCsv on ten million rows, and on one million',
  work: { count: 10_000_000, unit: 'rows' },
  rounds: 1,
  setUp: createFilesAndTable,
  tearDown: dropTable,
  ...flatMemory({
    loadCsv: share =>
      loading(`${share}.csv`, (received, count) => ({ missing: Math.round(count * share) - received })),
  }),
}
