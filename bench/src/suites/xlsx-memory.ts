import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { flatMemory } from '../flat-memory.js'
import type { Suite } from '../suite.js'

function* orders(count: number): Generator<object> {
  for (let id = 0; id < count; id++)
    yield { id, note: `order ${id}`, amount: id / 100, day: new Date(1.7e12 + id * 1000) }
}

export const suite: Suite = {
  title: 'peak memory in writing and reading a sheet of a million rows, and of 100,000',
  work: { count: 1_000_000, unit: 'rows' },
  rounds: 1,
  ...flatMemory({
    xlsxWriter:
      share =>
      async ({ dir, count }) => {
        const { xlsxWriter } = await import('@batch/connect/xlsx')
        const rows = Math.round(count * share)
        return async () => {
          const writer = xlsxWriter(join(dir, `${share}.xlsx`))
          await pipeline(orders(rows), writer)
          return { missing: rows - writer.stats.delivered }
        }
      },
    // It reads what the writer has just made.
    readXlsx:
      share =>
      async ({ dir, count }) => {
        const { readXlsx } = await import('@batch/connect/xlsx')
        return async () => {
          let missing = Math.round(count * share)
          for await (const rows of readXlsx(join(dir, `${share}.xlsx`))) missing -= rows.length
          return { missing }
        }
      },
  }),
}
