import { join } from 'node:path'
import { countOf } from '../command-work.js'
import { EmbeddingServer, writeTexts } from '../embedding-work.js'
import { flatMemory } from '../flat-memory.js'
import type { Suite } from '../suite.js'

const server = new EmbeddingServer()

export const suite: Suite = {
  title: 'peak memory of batch --results with 1,536 numbers for each of 30,000 records, and of 3,000',
  work: { count: 30_000, unit: 'records' },
  rounds: 3,
  setUp({ dir, count }) {
    for (const share of [1, 0.1]) writeTexts(join(dir, `${share}`), Math.round(count * share))
    return server.start()
  },
  tearDown: () => server.stop(),
  ...flatMemory({
    'batch --results': share => ({
      command: () => server.batch,
      stdin: `${share}`,
      result(stdout, { count }) {
        const printed = countOf('\n')(stdout)
        if (printed === Math.round(count * share)) return 'a line for each record'
        throw new Error(`${printed} results were printed, which is not the number of records`)
      },
    }),
  }),
}
