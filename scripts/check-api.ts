// Compares each package's built exports and flags with its listing in api/, and with the last release's in
// api/released/. With --write, renews the former; with --write --release, both.
import { basename, join } from 'node:path'
import { listDeclarations } from './api/declarations.js'
import { listFlags } from './api/flags.js'
import { checkListings, writeListings } from './api/listings.js'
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
if (process.argv.includes('--write')) writeListings(folder, listings, process.argv.includes('--release'))

const problems = checkListings(folder, listings)
for (const problem of problems) console.log(`api: ${problem}`)
if (problems.length) process.exitCode = 1
else console.log(`api: ${listings.size} listings match, and keep all that the last release has`)
