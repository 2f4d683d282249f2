// Builds packages/*/dist. Usage: npm run build [-- PACKAGE...]
import { basename, join } from 'node:path'
import { bundle, LAZY } from './build/bundle.js'
import { listFiles, syncFolder } from './build/files.js'
import { sharedFiles } from './build/share/files.js'
import { transpile } from './build/transpile.js'
import { findPackages, type Package } from './workspace.js'

async function buildPackage({ dir, manifest }: Package): Promise<void> {
  const dist = new Map([['cjs/package.json', '{ "type": "commonjs" }\n']])

  for (const path of listFiles(join(dir, 'src'))) {
    if (path.startsWith('bin/') || !path.endsWith('.ts') || path.endsWith('.d.ts')) continue
    const outputs = transpile(join(dir, 'src', path))
    const stem = path.slice(0, -'.ts'.length)
    for (const format of ['esm', 'cjs'] as const) {
      dist.set(`${format}/${stem}.js`, outputs[format])
      dist.set(`${format}/${stem}.d.ts`, outputs.types)
    }
  }

  // `batch` starts sooner from one file, and an install from git ships nothing but its folder.
  const selfContained = manifest.name === '@batch/cli'
  for (const target of new Set(Object.values(manifest.bin ?? {}))) {
    const name = basename(target, '.cjs')
    dist.set(`bin/${name}.cjs`, await bundle(join(dir, 'src/bin', `${name}.ts`), { selfContained }))
  }
  for (const [entry, file] of selfContained ? Object.entries(LAZY) : []) {
    dist.set(`bin/${file}`, await bundle(entry, { selfContained }))
  }
  for (const [path, text] of await sharedFiles(manifest)) dist.set(`share/${path}`, text)

  syncFolder(join(dir, 'dist'), dist)
}

function report(error: unknown): void {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = 1
}

try {
  // A package that fails keeps its last build, and does not hold up the others.
  for (const each of findPackages(process.argv.slice(2).filter(arg => arg !== '--'))) {
    await buildPackage(each).catch(report)
  }
} catch (error) {
  report(error)
}
