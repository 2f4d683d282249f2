import { join } from 'node:path'
import { writeCsvFile } from '../csv-files.js'
import { flatMemory } from '../flat-memory.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'peak memory on a CSV file of 300 MB, and on one of 30 MB',
  work: { count: 5_500_000, unit: 'rows' },
  rounds: 3,
  setUp({ dir, count }) {
    for (const share of [1, 0.1]) writeCsvFile(join(dir, `${share}.csv`), Math.round(count * share), 'plain')
  },
  ...flatMemory({
    readCsv:
      share =>
      async ({ dir, count }) => {
        const { readCsv } = await import('@batch/csv')
        return async () => ({
          missing: Math.round(count * share) - (await readCsv(join(dir, `${share}.csv`)).count()),
        })
      },
  }),
}
