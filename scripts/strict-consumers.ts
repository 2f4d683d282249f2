import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { type Manifest, root } from './workspace.js'

const RESOLUTIONS = [
  { name: 'NodeNext', extension: 'mts', options: { module: 'NodeNext' } },
  { name: 'bundler', extension: 'ts', options: { module: 'ESNext', moduleResolution: 'bundler' } },
  { name: 'CommonJS', extension: 'cts', options: { module: 'CommonJS', esModuleInterop: true } },
]

const BROWSER_ENTRIES = [
  '@batch/core',
  '@batch/text',
  '@batch/flow',
  '@batch/stream/web',
  '@batch/request/web',
]

/** What users write, and a careless type would refuse. */
const USES = `
import { Batcher } from '@batch/core'
const count = (items: string[]): number => items.length
export const batcher = new Batcher<string>(count, {
  size: undefined,
  retry: { retries: undefined },
  rate: { limit: 10, per: '1s', cost: count },
  flushWhen: (items: string[]) => items.length > 1,
})
`

function entriesOf({ name, exports = {} }: Manifest): string[] {
  return Object.keys(exports)
    .filter(subpath => subpath !== './package.json')
    .map(subpath => name + subpath.slice(1))
}

/** Compiles strict programs, without `skipLibCheck`, that import every entry of the packages installed in `dir`. */
export function checkConsumers(dir: string, manifests: Manifest[]): void {
  const all = manifests.flatMap(entriesOf)
  const platforms = [
    { name: 'Node', entries: all, lib: ['ES2022'], types: ['node'] },
    {
      name: 'browser',
      entries: BROWSER_ENTRIES.filter(entry => all.includes(entry)),
      lib: ['ES2022', 'DOM'],
      types: [],
    },
  ]
  const failed: string[] = []
  for (const { name: platform, entries, lib, types } of platforms) {
    for (const { name, extension, options } of RESOLUTIONS) {
      // The dot hides it from the compilation of the examples.
      const source = `.consumer.${extension}`
      const program = entries.map((entry, at) => `export * as entry${at} from '${entry}'\n`).join('')
      const compilerOptions = {
        ...options,
        lib,
        types,
        target: 'ES2022',
        strict: true,
        exactOptionalPropertyTypes: true,
        noEmit: true,
        skipDefaultLibCheck: true,
      }
      writeFileSync(join(dir, source), program + USES)
      writeFileSync(join(dir, 'consumer.json'), JSON.stringify({ compilerOptions, files: [source] }))
      const tsc = spawnSync(join(root, 'node_modules/.bin/tsc'), ['-p', 'consumer.json'], {
        cwd: dir,
        stdio: 'inherit',
      })
      if (tsc.status === 0) console.log(`types: ${entries.length} ${platform} entries compile under ${name}`)
      else failed.push(`${platform} under ${name}`)
    }
  }
  assert.deepEqual(failed, [], 'A strict consumer does not compile')
}
