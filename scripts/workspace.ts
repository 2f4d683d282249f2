import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

export interface Manifest {
  name: string
  version: string
  private?: boolean
  files?: string[]
  bin?: Record<string, string>
  man?: string[]
  exports?: Record<string, unknown>
  dependencies?: Record<string, string>
  devDependencies?: Record<string, string>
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

export const shortName = (name: string): string => name.replace(/^@batch\//, '')

/** The packages with these names, and all of the workspace that they depend on, however indirectly. */
export function withSiblings(names: string[]): Package[] {
  const needed = new Set(names.map(shortName))
  for (const name of needed) {
    const dependencies = Object.keys(findPackages([name])[0]?.manifest.dependencies ?? {})
    for (const each of dependencies) if (each.startsWith('@batch/')) needed.add(shortName(each))
  }
  return findPackages([...needed])
}
