import { readdirSync, realpathSync } from 'node:fs'
import { join, sep } from 'node:path'
import { ioError, say, usageError } from '@batch/cli/internal'
import { type CompileContext, type Compiled, compileFile, isInside } from '../compile.js'

/** Finds a script by its path in the folder, with or without `.ini`. */
export type Folder = (name: string) => Compiled | undefined

function* scriptsIn(root: string, below = ''): Generator<string> {
  for (const entry of readdirSync(join(root, below), { withFileTypes: true })) {
    const name = join(below, entry.name)
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
    if (entry.isDirectory()) yield* scriptsIn(root, name)
    else if (!name.endsWith('.ini')) continue
    else if (isInside(root, realpathSync(join(root, name)))) yield name
    else say(`${name} is left out, as it is a link to somewhere outside the folder`)
  }
}

/** Every script is read now, so a name from outside is only ever looked up, and never becomes a path. */
export function loadFolder(dir: string, context: CompileContext): Folder {
  let root: string
  let names: string[]
  try {
    root = realpathSync(dir)
    names = [...scriptsIn(root)]
  } catch (error) {
    throw ioError(`read ${dir}`, error)
  }
  if (!names.length) throw usageError(`${dir} has no .ini file`)
  const scripts = new Map(
    names.map(name => [name.replaceAll(sep, '/'), compileFile(join(root, name), { ...context, root })]),
  )
  return name => scripts.get(name) ?? scripts.get(`${name}.ini`)
}
