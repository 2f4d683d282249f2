// Compares each package's built exports and flags with its listing in api/. With --write, renews the listings.
import { spawnSync } from 'node:child_process'
import { basename, join } from 'node:path'
import { listDeclarations } from './api/declarations.js'
import { listFlags } from './api/flags.js'
import { listFiles, syncFolder } from './build/files.js'
import { findPackages, type Package, root } from './workspace.js'

function listingOf({ dir, manifest: { name, exports = {}, bin = {} } }: Package): string {
  const entries = Object.entries(exports as Record<string, { import: string }>)
    .filter(([subpath]) => subpath !== './package.json' && subpath !== './internal')
    .map(
      ([subpath, files]) =>
        `# ${name}${subpath.slice(1)}\n\n${listDeclarations(join(dir, files.import.replace(/js$/, 'd.ts')))}`,
    )
  const commands = [...new Set(Object.values(bin))].map(file => {
    const names = Object.keys(bin).filter(command => bin[command] === file)
    return `# $ ${names.join(', ')}\n\n${listFlags(join(dir, file))}`
  })
  return [...entries, ...commands].join('\n')
}

const folder = join(root, 'api')
const listings = new Map(findPackages().map(each => [`${basename(each.dir)}.txt`, listingOf(each)]))
if (process.argv.includes('--write')) syncFolder(folder, listings)

for (const file of new Set([...listings.keys(), ...listFiles(folder)])) {
  const input = listings.get(file) ?? ''
  const { status } = spawnSync('diff', ['-u', join(folder, file), '-'], { input, stdio: ['pipe', 1, 2] })
  console.log(
    `api: ${file} ${status === 0 ? 'matches' : 'DIFFERS. If that breaks no program, run `npm run api`'}`,
  )
  if (status !== 0) process.exitCode = 1
}
