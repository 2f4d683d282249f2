import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

export interface Manifest {
  name: string
  version: string
  private?: boolean
  bin?: Record<string, string>
  man?: string[]
  exports?: Record<string, unknown>
  peerDependencies?: Record<string, string>
}

export interface Package {
  dir: string
  manifest: Manifest
}

export const root: string = resolve(fileURLToPath(import.meta.url), '../..')

/** Sends `@batch/NAME` and `@batch/NAME/SUB` to source, so that nothing waits for another package's build. */
export const sourceAliases: { find: RegExp; replacement: string }[] = [
  { find: /^@batch\/([^/]+)$/, replacement: join(root, 'packages/$1/src/index.ts') },
  { find: /^@batch\/([^/]+)\/package\.json$/, replacement: join(root, 'packages/$1/package.json') },
  { find: /^@batch\/([^/]+)\/(.+)$/, replacement: join(root, 'packages/$1/src/$2.ts') },
]

export function readManifest(dir: string): Manifest {
  return JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'))
}

/** The packages with these names (`core` or `@batch/core`), or all of them when none is given. */
export function findPackages(names: string[] = []): Package[] {
  const all = readdirSync(join(root, 'packages'))
    .map(name => join(root, 'packages', name))
    .filter(dir => existsSync(join(dir, 'package.json')))
    .map(dir => ({ dir, manifest: readManifest(dir) }))
  if (names.length === 0) return all
  return names.map(name => {
    const found = all.find(({ manifest }) => manifest.name === name || manifest.name === `@batch/${name}`)
    if (found) return found
    throw new Error(`No package "${name}". There are: ${all.map(each => each.manifest.name).join(', ')}`)
  })
}
