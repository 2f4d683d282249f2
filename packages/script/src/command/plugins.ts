import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { usageError } from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import type { ScriptOptions } from '../script.js'

/** Each module is a file, or a package of the working directory. Its steps are its default export, or its exports. */
export async function loadPlugins(modules: string[]): Promise<ScriptOptions['steps']> {
  const steps = {}
  for (const name of modules) {
    try {
      const path =
        /\.[cm]?[jt]s$/.test(name) && existsSync(name)
          ? resolve(name)
          : createRequire(resolve('.js')).resolve(name)
      const { default: main, ...named } = await import(pathToFileURL(path).href)
      const exported = main?.__esModule ? (main.default ?? main) : (main ?? named)
      if (typeof exported !== 'object')
        throw new Error('its default export must be an object of steps by name')
      Object.assign(steps, exported)
    } catch (error) {
      throw usageError(`cannot use ${name}: ${messageOf(error).split('\n')[0]}`)
    }
  }
  return steps
}
