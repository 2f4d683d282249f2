// Bundles core as an application would, and holds it to its size, minified and gzipped.
import { basename } from 'node:path'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { root } from './workspace.js'

/** In bytes. Where the goal is not met, the budget holds the size where it is. */
const BUDGETS = [
  { names: '*', goal: 5000, budget: 6300 },
  { names: '{ Accumulator }', goal: 2000, budget: 2650 },
]

for (const { names, goal, budget } of BUDGETS) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export ${names} from './packages/core/dist/esm/index.js'`, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  })
  const { length } = gzipSync(outputFiles[0]?.contents ?? '', { level: 9 })
  const parts = Object.entries(Object.values(metafile.outputs)[0]?.inputs ?? {})
    .filter(([, { bytesInOutput }]) => bytesInOutput)
    .sort(([, a], [, b]) => b.bytesInOutput - a.bytesInOutput)
    .map(([path, { bytesInOutput }]) => `${basename(path, '.js')} ${bytesInOutput}`)
  const verdict =
    length > budget
      ? 'OVER the budget'
      : length > goal
        ? 'within the budget, MISSES the goal'
        : 'meets the goal'
  console.log(`size: core ${names} is ${length} bytes: ${verdict} (budget ${budget}, goal ${goal})`)
  console.log(`  before gzip: ${parts.join(', ')}`)
  if (length > budget) process.exitCode = 1
}
