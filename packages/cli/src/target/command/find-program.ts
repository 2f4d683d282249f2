import { accessSync, constants, statSync } from 'node:fs'

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** The file that a command's name stands for, as a path that no shell takes for a built-in or an option. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '/usr/bin:/bin').split(':')
  const paths = name.includes('/') ? [name] : folders.map(folder => `${folder || '.'}/${name}`)
  return paths.find(isProgram)?.replace(/^-/, './-')
}
