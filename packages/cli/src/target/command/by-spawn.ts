import { type SpawnOptions, spawn } from 'node:child_process'
import { closeSync } from 'node:fs'
import type { Scratch } from '../scratch.js'
import { assigning, oddVariables, ownEnvironment, setUpEnvironment } from './environment.js'
import { findProgram } from './find-program.js'
import { cannotStart, type Launch, notFound, type Running, type Status } from './launch.js'
import { endGroup } from './process-group.js'
import { shellLine } from './quote.js'

function start(name: string, args: readonly string[], options: SpawnOptions): Running {
  let group: number | undefined
  const status = new Promise<Status>((resolve, reject) => {
    const child = spawn(name, args, { ...options, detached: true })
    child.on('error', reject).on('exit', (code, signal) => resolve(code ?? (signal as NodeJS.Signals)))
    group = child.pid
  }).catch(error => Promise.reject(cannotStart(name, error)))
  return { status, end: () => endGroup(group) }
}

/** `spawn` passes only UTF-8. For other bytes, a shell reads the arguments from a file and becomes the command. */
function startWithBytes({ argv, variables, stdio }: Launch, scratch: Scratch): Running {
  const name = `${argv[0]}`
  const path = findProgram(name)
  if (!path) throw notFound(name)
  const odd = oddVariables().map(pair => pair.join('='))
  const first = odd.length && !path.includes('=') ? ['/usr/bin/env', '--', ...odd, path] : [path]
  const before = `${setUpEnvironment()}export ${assigning(Object.entries(variables))}\nexec `
  const script = scratch.openUnnamed([shellLine(before, [...first, ...argv.slice(1)], ' 3<&-\n')])
  try {
    return start('/bin/sh', ['/dev/fd/3'], { stdio: [...stdio, script], env: {} })
  } finally {
    closeSync(script)
  }
}

/** Starts a command in a process group of its own. */
export function bySpawn(launch: Launch, scratch: Scratch): Running {
  const { argv, variables, stdio } = launch
  if (!argv.every(word => typeof word === 'string')) return startWithBytes(launch, scratch)
  const [name = '', ...args] = argv
  return start(name, args, { stdio, env: { ...ownEnvironment(), ...variables } })
}
