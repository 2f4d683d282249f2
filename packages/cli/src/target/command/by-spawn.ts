import { type SpawnOptions, spawn } from 'node:child_process'
import { closeSync } from 'node:fs'
import type { Scratch } from '../scratch.js'
import { assigning, byteVariables, oddVariables, ownEnvironment, setUpEnvironment } from './environment.js'
import { findProgram } from './find-program.js'
import { LAST_FOR_SHELLS, spareDescriptor, withInherited } from './inherited.js'
import { cannotStart, type Launch, notFound, type Running, type Status } from './launch.js'
import { endAlone, endGroup, suspendWithUs } from './process-group.js'
import { shellLine } from './quote.js'

function start(name: string, args: readonly string[], options: SpawnOptions): Running {
  let end = async (): Promise<void> => {}
  const status = new Promise<Status>((resolve, reject) => {
    const child = spawn(name, args, options)
    child.on('error', reject).on('exit', (code, signal) => resolve(code ?? (signal as NodeJS.Signals)))
    if (options.detached) suspendWithUs(child)
    end = () => (options.detached ? endGroup(child.pid) : endAlone(child))
  }).catch(error => Promise.reject(cannotStart(name, error)))
  return { status, end }
}

/** `spawn` passes only UTF-8. For other bytes, a shell reads the arguments from a file and becomes the command. */
function startWithBytes({ argv, variables, stdio, foreground }: Launch, scratch: Scratch): Running {
  const name = `${argv[0]}`
  const path = findProgram(name)
  if (!path) throw notFound(name)
  const odd = oddVariables().map(pair => pair.join('='))
  const first = odd.length && !path.includes('=') ? ['/usr/bin/env', '--', ...odd, path] : [path]
  const before = `${setUpEnvironment()}export ${assigning(Object.entries(variables))}\nexec `
  const spare = spareDescriptor()
  const after = spare > LAST_FOR_SHELLS ? '\n' : ` ${spare}<&-\n`
  const script = scratch.openUnnamed([shellLine(before, [...first, ...argv.slice(1)], after)])
  try {
    return start('/bin/sh', [`/dev/fd/${spare}`], {
      stdio: withInherited(stdio, script),
      env: {},
      detached: !foreground,
    })
  } finally {
    closeSync(script)
  }
}

/** Starts a command in a process group of its own unless it needs the terminal. */
export function bySpawn(launch: Launch, scratch: Scratch): Running {
  const { argv, variables, stdio, foreground } = launch
  if (byteVariables().size || !argv.every(word => typeof word === 'string'))
    return startWithBytes(launch, scratch)
  const [name = '', ...args] = argv
  return start(name, args, {
    stdio: withInherited(stdio),
    env: { ...ownEnvironment(), ...variables },
    detached: !foreground,
  })
}
