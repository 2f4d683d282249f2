// Bundles core as an application would, minified and gzipped. The budgets guard against accidents.
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { root } from './workspace.js'

/** In bytes. */
const BUDGETS = { '*': 21_000, '{ Accumulator }': 4400 }

for (const [names, budget] of Object.entries(BUDGETS)) {
  const stdin = { contents: `export ${names} from './packages/core/dist/esm/index.js'`, resolveDir: root }
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false })
  const size = gzipSync(outputFiles.map(file => file.text).join(''), { level: 9 }).length
  console.log(`size: core ${names} is ${size} bytes, ${size > budget ? 'OVER' : 'within'} its ${budget}`)
  if (size > budget) process.exitCode = 1
}
