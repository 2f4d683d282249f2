import { execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { transformSync } from 'esbuild'
import { findPackages, root } from './workspace.js'

interface Example {
  place: string
  code: string
  runs: boolean
}

function findExamples(): Example[] {
  const docs = join(root, 'docs')
  const pages = [root, ...findPackages().map(({ dir }) => dir)]
    .flatMap(dir => [join(dir, 'README.md'), join(dir, 'REFERENCE.md')])
    .concat(existsSync(docs) ? readdirSync(docs).map(name => join(docs, name)) : [])
    .filter(path => path.endsWith('.md') && existsSync(path))
  return pages.flatMap(path => {
    const text = readFileSync(path, 'utf8')
    return [...text.matchAll(/^```ts( no-run)?\n(.*?)^```$/gms)].map(({ 1: noRun, 2: code = '', index }) => ({
      place: `${relative(root, path)}:${text.slice(0, index).split('\n').length}`,
      code,
      runs: !noRun,
    }))
  })
}

/** The same program on `require`, where a dependency's exports may look different. */
function toCommonJs(code: string): string {
  const imports = /^import .*$/gm
  const body = `(async () => {${code.replace(imports, '').replace(/^export /gm, '')}})()`
  return transformSync(`${code.match(imports)?.join('\n') ?? ''};\n${body}`, { loader: 'ts', format: 'cjs' })
    .code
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

  for (const { name, place, code, runs } of examples) {
    writeFileSync(join(dir, `${name}.cjs`), toCommonJs(code))
    for (const file of runs ? [`${name}.mjs`, `${name}.cjs`] : []) {
      const cwd = mkdtempSync(join(dir, 'run-'))
      execFileSync(process.execPath, [`../${file}`], { cwd, input: '', timeout: 60_000 })
    }
    console.log(`examples: ${place} ${runs ? 'runs, through import and require' : 'compiles'}`)
  }
}
