import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { findPackages, root } from './workspace.js'

interface Example {
  place: string
  code: string
  runs: boolean
}

function findExamples(): Example[] {
  const docs = join(root, 'docs')
  const pages = [root, ...findPackages().map(({ dir }) => dir)]
    .map(dir => join(dir, 'README.md'))
    .concat(existsSync(docs) ? readdirSync(docs).map(name => join(docs, name)) : [])
    .filter(path => path.endsWith('.md'))
  return pages.flatMap(path => {
    const text = readFileSync(path, 'utf8')
    return [...text.matchAll(/^```ts( no-run)?\n(.*?)^```$/gms)].map(({ 1: noRun, 2: code = '', index }) => ({
      place: `${relative(root, path)}:${text.slice(0, index).split('\n').length}`,
      code,
      runs: !noRun,
    }))
  })
}

/** Compiles every `ts` block of the docs against the packages installed in `dir`, and runs all but `ts no-run`. */
export function checkExamples(dir: string): void {
  const examples = findExamples().map(example => ({ ...example, name: example.place.replace(/\W+/g, '-') }))
  for (const { name, code } of examples) writeFileSync(join(dir, `${name}.mts`), code)
  const compilerOptions = {
    strict: true,
    target: 'ES2022',
    module: 'NodeNext',
    lib: ['ESNext', 'DOM', 'DOM.Iterable', 'DOM.AsyncIterable'],
    types: ['node'],
  }
  writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['*.mts'] }))
  execFileSync(join(root, 'node_modules/.bin/tsc'), ['--skipLibCheck'], { cwd: dir, stdio: 'inherit' })

  for (const { name, place, runs } of examples) {
    const cwd = join(dir, name)
    mkdirSync(cwd)
    if (runs) execFileSync(process.execPath, [`../${name}.mjs`], { cwd, input: '', timeout: 60_000 })
    console.log(`examples: ${place} ${runs ? 'runs' : 'compiles'}`)
  }
}
