import { type SpawnOptions, spawn } from 'node:child_process'
import { closeSync, fstatSync, statSync } from 'node:fs'
import {
  assigning,
  byteVariables,
  oddVariables,
  ownEnvironment,
  setUpEnvironment,
} from '../../process/environment.js'
import { EXIT, usageError } from '../../process/exit.js'
import { shellLine, wordsOf } from '../../process/quote.js'
import { LAST_FOR_SHELLS, spareDescriptor, withInherited } from './inherited.js'
import {
  cannotStart,
  endAlone,
  endGroup,
  findProgram,
  type Launch,
  lacksInterpreter,
  notFound,
  type Running,
  type Status,
  suspendWithUs,
} from './launch.js'
import { pathTo, Shell } from './shell.js'
import type { TempFolder } from './temp-folder.js'

/** Whether a shell could open our files: on Linux, with /proc, and unless Node has been given privileges. */
function sharesFiles(temp: TempFolder): boolean {
  try {
    const fd = temp.openUnnamed([])
    const { ino } = fstatSync(fd)
    try {
      return (
        statSync(pathTo(fd)).ino === ino && statSync(`/proc/${process.pid}/fd`).uid === process.getuid?.()
      )
    } finally {
      closeSync(fd)
    }
  } catch {
    return false
  }
}

/**
 * Starts one program many times: through long-lived shells where that is safe, and else by `spawn`. Shells are faster,
 * and Node reports a command that a real-time signal has killed as one that has succeeded.
 */
export class Launcher {
  readonly #temp: TempFolder
  readonly #idle: Shell[] = []
  readonly #closing: Promise<void>[] = []
  readonly #wantsShells: boolean
  /** The program's path, or false where no shell may run it. */
  #path: string | false | undefined

  /** `exact` asks for what only `spawn` gives: a process group for each command, and signals told from exit codes. */
  constructor(temp: TempFolder, exact: boolean) {
    const way = process.env.BATCH_LAUNCH
    if (way && way !== 'shell' && way !== 'spawn')
      throw usageError(`BATCH_LAUNCH takes shell or spawn, got '${way}'`)
    this.#temp = temp
    this.#wantsShells = (way ? way === 'shell' : !exact) && spareDescriptor() <= LAST_FOR_SHELLS
  }

  launch(launch: Launch): Running {
    const name = `${launch.argv[0]}`
    try {
      const path = this.#wantsShells && !launch.foreground && this.#pathForShells(name)
      const { status, end } = path ? this.#byShell(launch, name, path) : bySpawn(launch, this.#temp)
      return { status: status.then(ended => this.#note(ended, name)), end }
    } catch (error) {
      return { status: Promise.reject(error), end: async () => {} }
    }
  }

  /** Call when no command is running. */
  async close(): Promise<void> {
    await Promise.all([...this.#closing, ...this.#idle.splice(0).map(shell => shell.close())])
  }

  #pathForShells(name: string): string | false {
    if (this.#path !== undefined) return this.#path
    const path =
      !oddVariables().length && findProgram('/bin/sh') && sharesFiles(this.#temp) && findProgram(name)
    // Only `spawn` tells a program that cannot start from one that exits with 127.
    this.#path = !!path && !lacksInterpreter(path) && path
    return this.#path
  }

  #byShell(launch: Launch, name: string, path: string): Running {
    while (this.#idle.at(-1)?.canRun(launch) === false)
      this.#closing.push((this.#idle.pop() as Shell).close())
    const shell = this.#idle.pop() ?? new Shell(this.#temp, name, path, launch)
    const putBack = (): number => this.#idle.push(shell)
    try {
      const { status, end } = shell.run(launch)
      return { status: status.finally(putBack), end }
    } catch (error) {
      putBack()
      throw error
    }
  }

  #note(status: Status, name: string): Status {
    if (this.#path && status === EXIT.notFound && !findProgram(name)) throw notFound(name)
    return status
  }
}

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
function startWithBytes({ argv, variables, stdio, foreground }: Launch, temp: TempFolder): Running {
  const name = `${argv[0]}`
  const path = findProgram(name)
  if (!path) throw notFound(name)
  const odd = oddVariables().map(pair => pair.join('='))
  const first = odd.length && !path.includes('=') ? ['/usr/bin/env', '--', ...odd, path] : [path]
  const before = `${setUpEnvironment()}export ${assigning(Object.entries(variables))}\nexec `
  const spare = spareDescriptor()
  const after = spare > LAST_FOR_SHELLS ? '\n' : ` ${spare}<&-\n`
  const script = temp.openUnnamed([shellLine(before, [...first, ...argv.slice(1)], after)])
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
function bySpawn(launch: Launch, temp: TempFolder): Running {
  const { variables, stdio, foreground } = launch
  const argv = wordsOf(launch.argv)
  if (byteVariables().size || !argv.every(word => typeof word === 'string'))
    return startWithBytes(launch, temp)
  const [name = '', ...args] = argv
  return start(name, args, {
    stdio: withInherited(stdio),
    env: { ...ownEnvironment(), ...variables },
    detached: !foreground,
  })
}
