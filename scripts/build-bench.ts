// Compiles bench/src ahead of time, since a loader would add its own time and memory to every figure.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'esbuild'
import { listFiles, syncFolder } from './build/files.js'
import { root } from './workspace.js'

const src = join(root, 'bench/src')
const dist = new Map<string, string>()
for (const path of listFiles(src).filter(path => path.endsWith('.ts'))) {
  const sourcefile = join(src, path)
  const { code } = await transform(readFileSync(sourcefile), { sourcefile, loader: 'ts', target: 'node20' })
  dist.set(path.replace(/\.ts$/, '.js'), code)
}
syncFolder(join(root, 'bench/dist'), dist)
