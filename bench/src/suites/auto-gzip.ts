import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { againstGrid } from '../auto-suite.js'
import { countOf, onLines, writeLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'lines on the stdin of `gzip`, tuned or fixed',
  work: { count: 10_000_000, unit: 'lines' },
  rounds: 3,
  setUp: ({ dir, count }) => writeLines(join(dir, 'lines'), count),
  ...againstGrid({ sizes: [2500, 10_000], concurrencies: [2, 4], withDefaults: false }, settings => ({
    ...onLines(
      ['batch', ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`), '--', 'gzip'].join(
        ' ',
      ),
    ),
    // Batches differ in their cuts and their order, so only the lines can be compared.
    result: stdout => countOf('.access\n')(gunzipSync(stdout)),
  })),
}
