import { mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/** Tells a process from a later one with its id, where /proc says when it started. Undefined if it is dead. */
function identify(pid: number): string | undefined {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1')
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    return state === 'Z' ? undefined : `${pid}-${fields[18]}`
  } catch {
    return `${pid}`
  }
}

/**
 * Takes a lock that a dead owner does not hold. Each run puts its name in the folder before it looks for others,
 * so two can never both get it. Returns the function that releases it, or the owner's process id.
 */
export function lock(folder: string): (() => void) | number {
  const own = identify(process.pid) as string
  const release = (): void => {
    rmSync(join(folder, own), { force: true })
    try {
      rmdirSync(folder)
    } catch {
      // Another run's name is in it.
    }
  }
  try {
    mkdirSync(folder)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
  }
  writeFileSync(join(folder, own), '')
  for (const name of readdirSync(folder)) {
    if (name === own || !/^[1-9]\d*(-\d+)?$/.test(name)) continue
    const pid = Number.parseInt(name, 10)
    if (identify(pid) === name) {
      release()
      return pid
    }
    rmSync(join(folder, name), { force: true })
  }
  return release
}
