import { type BigIntStats, fstatSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { usageError } from '../report/exit.js'

/** Equal for two names of one file. Empty for a device or a pipe, which may be shared. */
function identity(stat: () => BigIntStats, missing: string): string {
  try {
    const stats = stat()
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : ''
  } catch {
    return missing
  }
}

/** Refuses a file, given by its flag's name, that is also the input or another flag's. `input` is a file that is read in place of stdin. */
export function checkOwnFiles(paths: Record<string, string | undefined>, input = '-'): void {
  const statInput = (): BigIntStats =>
    input === '-' ? fstatSync(0, { bigint: true }) : statSync(input, { bigint: true })
  const roles = new Map([[identity(statInput, ''), 'the input']])
  for (const [flag, path] of Object.entries(paths)) {
    const file = path && identity(() => statSync(path, { bigint: true }), resolve(path))
    if (!file) continue
    if (roles.has(file))
      throw usageError(`--${flag} ${path} is also ${roles.get(file)}; give it a file of its own`)
    roles.set(file, `the --${flag} file`)
  }
}
