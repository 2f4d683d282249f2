// Installs from tarballs/ and from git into empty folders, as a user would, and uses what arrives.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { sharedPaths } from './build/share/files.js'
import { checkExamples } from './readme-examples.js'
import { checkTasks } from './readme-tasks.js'
import { checkConsumers } from './strict-consumers.js'
import { findPackages, type Manifest, readManifest, root } from './workspace.js'

function run(cwd: string, command: string, args: string[], input: string | Buffer = ''): string {
  return execFileSync(command, args, { cwd, input, encoding: 'utf8', timeout: 600_000 })
}

/**
 * The lockfile's newest version of each package of the AWS SDK, whose later releases need Node 22. The clients take
 * their own parts by range, so those are pinned too.
 */
function awsVersions(): Record<string, string> {
  const lockfile = readFileSync(join(root, 'pnpm-lock.yaml'), 'utf8')
  const locked = [...lockfile.matchAll(/^ {2}'(@(?:aws[\w-]*|smithy)\/[^@]+)@([\d.]+)'/gm)]
    .map(([, name = '', version = '']) => [name, version] as const)
    .sort((a, b) => a[1].localeCompare(b[1], 'en', { numeric: true }))
  assert(locked.length, 'the lockfile has no AWS SDK to pin')
  return Object.fromEntries(locked)
}

const pinned = awsVersions()

async function withInstall(specs: string[], use: (dir: string) => Promise<void>): Promise<void> {
  const dir = mkdtempSync(join(tmpdir(), 'batch-install-'))
  try {
    writeFileSync(join(dir, 'package.json'), JSON.stringify({ private: true, overrides: pinned }))
    run(dir, 'npm', ['install', '--no-audit', '--no-fund', '--save-exact', ...specs])
    await use(dir)
  } finally {
    rmSync(dir, { recursive: true, force: true })
  }
}

function checkExports(dir: string, { name, exports = {} }: Manifest): void {
  for (const subpath of Object.keys(exports).filter(subpath => subpath !== './package.json')) {
    const specifier = name + subpath.slice(1)
    const namesFrom = (type: string, load: string): string[] => {
      const script = `console.log(JSON.stringify(Object.keys(${load}(process.argv[1])).sort()))`
      return JSON.parse(run(dir, process.execPath, [`--input-type=${type}`, '--eval', script, specifier]))
    }
    const imported = namesFrom('module', 'await import')
    assert.notDeepEqual(imported, [], `${specifier} exports nothing`)
    assert.deepEqual(namesFrom('commonjs', 'require'), imported, `${specifier}: require and import differ`)
    console.log(`tarballs: ${specifier} loads through import and require`)
  }
}

function checkBins(dir: string, { bin = {} }: Manifest): void {
  for (const name of Object.keys(bin)) {
    assert.match(run(dir, join(dir, 'node_modules/.bin', name), ['--help']), /\S/, `${name} --help is empty`)
    console.log(`tarballs: ${name} runs`)
  }
}

/** Looks for the folder as the README tells users to: beside that of the command's real file. */
function checkShared(dir: string, { name: packageName, bin = {}, man = [] }: Manifest, source: string): void {
  const pages = man.map(path => realpathSync(join(dir, 'node_modules', packageName, path)))
  for (const name of Object.keys(bin)) {
    const share = join(realpathSync(join(dir, 'node_modules/.bin', name)), '../../share')
    const paths = sharedPaths(name)
    for (const path of Object.values(paths))
      assert.match(readFileSync(join(share, path), 'utf8'), /help/, path)
    assert(pages.includes(join(share, paths.man)), `${packageName} does not list the man page of ${name}`)
    console.log(`${source}: ${name} has its completions and its man page`)
  }
}

function checkPipeline(dir: string, source: string): void {
  for (const name of ['batch', 'batch-lines']) {
    const args = ['--size', '100', '--', 'wc', '-l']
    const counts = run(dir, join(dir, 'node_modules/.bin', name), args, 'line\n'.repeat(250))
    assert.deepEqual(counts.trim().split(/\s+/), ['100', '100', '50'], `${name} from ${source}`)
    console.log(`${source}: ${name} batches a pipeline`)
  }
}

/** The command loads its detector of encodings from a file of its own. */
function checkDetector(dir: string, source: string): void {
  const table = Buffer.from('name\n\xc8\xe2\xe0\xed\xee\xe2 \xcf\xe5\xf2\xf0\n', 'latin1')
  const json = run(dir, join(dir, 'node_modules/.bin/batch'), ['--csv', '--json', '--', 'cat'], table)
  assert.deepEqual(JSON.parse(json), [{ name: 'Иванов Петр' }], `batch from ${source}`)
  console.log(`${source}: batch reads Windows-1251`)
}

const manifests = findPackages()
  .map(({ manifest }) => manifest)
  .filter(manifest => !manifest.private)
const tarballs = readdirSync(join(root, 'tarballs')).map(file => join(root, 'tarballs', file))
// npm leaves optional peers out, but a subpath may need its driver in order to load.
const peers = manifests
  .flatMap(manifest => Object.entries(manifest.peerDependencies ?? {}))
  .filter(([name]) => !name.startsWith('@batch/'))
  .map(([name, range]) => `${name}@${pinned[name] ?? range}`)

/** What the docs' examples import. */
const others = ['amqplib@2', '@types/node@20', '@types/pg', '@types/better-sqlite3']

await withInstall([...tarballs, ...peers, ...others], async dir => {
  for (const manifest of manifests) {
    assert(existsSync(join(dir, 'node_modules', manifest.name, 'LICENSE')), `${manifest.name} has no LICENSE`)
    checkExports(dir, manifest)
    checkBins(dir, manifest)
    checkShared(dir, manifest, 'tarballs')
  }
  checkPipeline(dir, 'tarballs')
  checkDetector(dir, 'tarballs')
  checkConsumers(dir, manifests)
  checkExamples(dir)
  await checkTasks(dir, 'tarballs')
})

await withInstall([`git+${pathToFileURL(root)}`], async dir => {
  checkPipeline(dir, 'git')
  checkDetector(dir, 'git')
  checkShared(dir, readManifest(root), 'git')
  await checkTasks(dir, 'git')
})
