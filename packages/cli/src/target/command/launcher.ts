import { closeSync, fstatSync, statSync } from 'node:fs'
import { EXIT, usageError } from '../../report/exit.js'
import type { Scratch } from '../scratch.js'
import { bySpawn } from './by-spawn.js'
import { oddVariables } from './environment.js'
import { findProgram } from './find-program.js'
import { LAST_FOR_SHELLS, spareDescriptor } from './inherited.js'
import { type Launch, notFound, type Running, type Status } from './launch.js'
import { pathTo, Shell } from './shell.js'

/** Whether a shell could open our files: on Linux, with /proc, and unless Node has been given privileges. */
function sharesFiles(scratch: Scratch): boolean {
  try {
    const fd = scratch.openUnnamed([])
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

/** Starts one program many times: through long-lived shells where that is safe, and else by `spawn`. */
export class Launcher {
  readonly #scratch: Scratch
  readonly #idle: Shell[] = []
  readonly #closing: Promise<void>[] = []
  readonly #wantsShells: boolean
  /** Until the program has run once, only `spawn` could say exactly why it does not. */
  #hasRun: boolean
  /** The program's path, or false where no shell may run it. */
  #path: string | false | undefined

  /** `exact` asks for what only `spawn` gives: a process group for each command, and signals told from exit codes. */
  constructor(scratch: Scratch, exact: boolean) {
    const way = process.env.BATCH_LAUNCH
    if (way && way !== 'shell' && way !== 'spawn')
      throw usageError(`BATCH_LAUNCH takes shell or spawn, got '${way}'`)
    this.#scratch = scratch
    this.#wantsShells = (way ? way === 'shell' : !exact) && spareDescriptor() <= LAST_FOR_SHELLS
    this.#hasRun = way === 'shell'
  }

  launch(launch: Launch): Running {
    const name = `${launch.argv[0]}`
    try {
      const path = this.#wantsShells && this.#hasRun && !launch.foreground && this.#pathForShells(name)
      const { status, end } = path ? this.#byShell(launch, name, path) : bySpawn(launch, this.#scratch)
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
    this.#path ??=
      (!oddVariables().length && findProgram('/bin/sh') && sharesFiles(this.#scratch) && findProgram(name)) ||
      false
    return this.#path
  }

  #byShell(launch: Launch, name: string, path: string): Running {
    while (this.#idle.at(-1)?.canRun(launch) === false)
      this.#closing.push((this.#idle.pop() as Shell).close())
    const shell = this.#idle.pop() ?? new Shell(this.#scratch, name, path, launch)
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
    this.#hasRun = true
    if (this.#path && status === EXIT.notFound && !findProgram(name)) throw notFound(name)
    return status
  }
}
