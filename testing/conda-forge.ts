import { execFileSync } from 'node:child_process'
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const CACHE = fileURLToPath(new URL('../node_modules/.cache/conda-forge', import.meta.url))

/** Installs this version of a conda-forge package, unless an earlier run has, and gives its bin folder. */
export function fromCondaForge(name: string, version: string): string {
  const folder = join(CACHE, `${name}-${version}`)
  const stamp = join(folder, 'installed')
  if (!existsSync(stamp)) {
    // An install that was interrupted leaves a folder that micromamba would refuse.
    rmSync(folder, { recursive: true, force: true })
    install(`${name}==${version}`, folder)
    writeFileSync(stamp, '')
  }
  return join(folder, 'bin')
}

function install(spec: string, folder: string): void {
  const flags = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge', '--prefix', folder]
  try {
    execFileSync('micromamba', ['create', ...flags, spec], { stdio: 'inherit' })
  } catch (cause) {
    if (Object(cause).code !== 'ENOENT') throw cause
    throw new Error(`micromamba is not on the PATH. Install it, as ${spec} comes from conda-forge`)
  }
}
