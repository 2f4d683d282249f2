import { type ChildProcess, spawn } from 'node:child_process'
import { closeSync } from 'node:fs'
import { assigning, setUpEnvironment } from '../../process/environment.js'
import { writeAll } from '../../process/files.js'
import { quote, shellLine } from '../../process/quote.js'
import { spareDescriptor, withInherited } from './inherited.js'
import { cannotStart, endGroup, type Launch, type Running, type Status, suspendWithUs } from './launch.js'
import { type TempFolder, tempFileError } from './temp-folder.js'

/** How another process opens one of our files, which have no names. */
export const pathTo = (fd: number): string => `/proc/${process.pid}/fd/${fd}`

/**
 * One long-lived `/bin/sh` that runs one program, again and again. It starts it in a third of the time that `spawn`
 * takes, which forks the whole of Node. It must be a plain command: in a subshell, dash would fork rather than vfork.
 *
 * Each command is put whole into a file before the shell is told to read that, so it never runs part of one, even if
 * we are killed. A spare descriptor carries each status back.
 */
export class Shell {
  /** For stdout and for stderr. */
  readonly #captured: readonly [boolean, boolean]
  readonly #child: ChildProcess
  readonly #script: number
  readonly #exited: Promise<void>
  readonly #statusFd = spareDescriptor()
  #ended = false
  #answer: (status: Status | Error) => void = () => {}

  /** `path` is where the program called `name` is. The launch is the first that it will run. */
  constructor(temp: TempFolder, name: string, path: string, { stdio }: Launch) {
    this.#script = temp.openUnnamed([])
    this.#captured = [stdio[1] !== 1, stdio[2] !== 2]
    // If we are killed, it must not keep our output open for a command that does not write there.
    const outputs = this.#captured.map((isCaptured, at) => (isCaptured ? 'ignore' : at + 1))
    const child = spawn('/bin/sh', [], {
      stdio: withInherited<'pipe' | 'ignore' | number>(['pipe', ...outputs], 'pipe'),
      env: {},
      detached: true,
    })
    this.#child = child
    suspendWithUs(child)
    this.#exited = new Promise(resolve => {
      const onEnd = (status: Status | Error): void => {
        this.#ended = true
        this.#answer(status)
        resolve()
      }
      // Its own exit code is never the command's, so it must not pass for success.
      child.on('error', onEnd).on('close', (code, signal) => onEnd(signal ?? (code || 1)))
    })
    let heard = ''
    child.stdio?.[this.#statusFd]?.on('data', chunk => {
      heard += chunk
      if (!heard.endsWith('\n')) return
      this.#answer(Number(heard))
      heard = ''
    })
    // It outlives a signal to its group, to say how the command took that. The program keeps its own name as `$1`,
    // unless a built-in has that name too.
    child.stdin
      ?.on('error', () => {})
      .write(`trap : HUP INT QUIT TERM
      ${setUpEnvironment()}
      case $(command -v -- ${quote(name)}) in */*) set -- ${quote(name)} ;; *) set -- ${quote(path)} ;; esac\n`)
  }

  canRun({ stdio }: Launch): boolean {
    return !this.#ended && this.#captured[0] === (stdio[1] !== 1) && this.#captured[1] === (stdio[2] !== 2)
  }

  run({ argv, variables, stdio: [stdin, stdout, stderr] }: Launch): Running {
    const input = `<${stdin === 'ignore' ? '/dev/null' : pathTo(stdin)}`
    const outputs = `${stdout === 1 ? '' : `>${pathTo(stdout)}`} ${stderr === 2 ? '' : `2>${pathTo(stderr)}`}`
    // `return` keeps the shell from what is left of a longer command before.
    const after = ` ${input} ${outputs} ${this.#statusFd}>&-\necho $? >&${this.#statusFd}\nreturn\n`
    try {
      writeAll(
        this.#script,
        [shellLine(`${assigning(Object.entries(variables))} "$1" `, argv.slice(1), after)],
        0,
      )
    } catch (error) {
      throw tempFileError(error)
    }
    const status = new Promise<Status>((resolve, reject) => {
      this.#answer = status =>
        status instanceof Error ? reject(cannotStart('/bin/sh', status)) : resolve(status)
    })
    this.#child.stdin?.write(`. ${pathTo(this.#script)}\n`)
    return { status, end: () => this.#end() }
  }

  async close(): Promise<void> {
    this.#child.stdin?.end()
    await this.#exited
    closeSync(this.#script)
  }

  #end(): Promise<void> {
    this.#ended = true
    this.#child.stdin?.end()
    return endGroup(this.#child.pid)
  }
}
