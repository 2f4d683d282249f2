// Installs packages into the project in the present folder, with just the siblings that they need. No registry is
// asked for `@batch`, a scope that may be someone else's.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { pack } from './pack.js'
import { findPackages, readManifest, root, shortName, withSiblings } from './workspace.js'

/** Within the project, so that `npm ci` works where there is no clone. */
const TARBALLS = 'vendor/batch'

function refuse(message: string): never {
  console.error(`install: ${message}`)
  process.exit(2)
}

/** npm looks a dependency up even where the project has its tarball, and a peer only where the project lacks it. */
function makeSiblingsPeers(tarball: string): void {
  const folder = mkdtempSync(join(tmpdir(), 'batch-pack-'))
  try {
    execFileSync('tar', ['-xzf', tarball, '-C', folder])
    const manifest = readManifest(join(folder, 'package'))
    const { dependencies = {}, peerDependencies = {} } = manifest
    for (const name of Object.keys(peerDependencies))
      if (name.startsWith('@batch/')) delete peerDependencies[name]
    for (const [name, version] of Object.entries(dependencies)) {
      if (!name.startsWith('@batch/')) continue
      delete dependencies[name]
      peerDependencies[name] = version
    }
    const changed = { ...manifest, peerDependencies }
    writeFileSync(join(folder, 'package/package.json'), `${JSON.stringify(changed, null, 2)}\n`)
    execFileSync('tar', ['-czf', tarball, '-C', folder, 'package'])
  } finally {
    rmSync(folder, { recursive: true })
  }
}

const names = process.argv.slice(2).map(shortName)
const known = findPackages().map(({ manifest }) => shortName(manifest.name))
if (!names.length || names.some(name => !known.includes(name)))
  refuse(`name one or more of these packages: ${known.join(', ')}`)
if (process.cwd() === root) refuse('run this in the folder of your own project')

// Without one, npm would install into a project further up.
if (!existsSync('package.json')) writeFileSync('package.json', '{}\n')
// The packages work together only at one commit, so those that are installed already are renewed too.
const { dependencies, devDependencies } = readManifest('.')
const installed = known.filter(name => `@batch/${name}` in { ...dependencies, ...devDependencies })

const tarballs = pack(resolve(TARBALLS), withSiblings([...names, ...installed])).map(({ tarball }) => tarball)
for (const tarball of tarballs) makeSiblingsPeers(tarball)
const { status } = spawnSync('npm', ['install', '--no-audit', '--no-fund', ...tarballs], { stdio: 'inherit' })
process.exitCode = status ?? 1
