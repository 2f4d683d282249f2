// Bundles core as an application would, and holds it to its size, minified by terser and gzipped.
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { minify_sync } from 'terser'
import { root } from './workspace.js'

/** In bytes. */
const BUDGETS = { '*': 5000, '{ Accumulator }': 2000 }

function bundle(names: string, minify: boolean): string {
  const stdin = { contents: `export ${names} from './packages/core/dist/esm/index.js'`, resolveDir: root }
  const { outputFiles } = buildSync({ stdin, bundle: true, minify, format: 'esm', write: false })
  return outputFiles.map(file => file.text).join('')
}

const gzipped = (code: string): number => gzipSync(code, { level: 9 }).length

for (const [names, budget] of Object.entries(BUDGETS)) {
  const size = gzipped(minify_sync(bundle(names, false), { module: true, ecma: 2020 }).code as string)
  const verdict = size > budget ? 'OVER' : 'within'
  const byEsbuild = gzipped(bundle(names, true))
  console.log(
    `size: core ${names} is ${size} bytes, ${verdict} its ${budget} (minified by esbuild: ${byEsbuild})`,
  )
  if (size > budget) process.exitCode = 1
}
