import { spawn } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { EXIT, explain, Fatal } from '../exit.js'

export interface Launch {
  argv: readonly string[]
  /** Added to our own environment. */
  variables: Record<string, string>
  stdio: [stdin: number | 'ignore', stdout: number, stderr: number]
}

/** An exit code, or the signal that ended the command. */
export type Status = number | NodeJS.Signals

export interface Running {
  /** Rejects only where the command cannot be started. */
  status: Promise<Status>
  /** Ends the command and all that it has started. */
  end(): Promise<void>
}

/** How long a command has between TERM and KILL. */
const GRACE = 2000

/** Reading `process.env` calls into the system for every variable, so it is read once. */
let environment: NodeJS.ProcessEnv | undefined

/** Whether the group had a process to take the signal. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal)
  } catch {
    return false
  }
}

async function endGroup(group: number | undefined): Promise<void> {
  if (!group || !signalGroup(group, 'SIGTERM')) return
  for (const last = performance.now() + GRACE; performance.now() < last; await sleep(10)) {
    if (!signalGroup(group, 0)) return
  }
  signalGroup(group, 'SIGKILL')
}

/** Starts a command in a process group of its own, which Ctrl-C does not reach and which can be ended whole. */
export function launch({ argv, variables, stdio }: Launch): Running {
  const [name = '', ...args] = argv
  environment ??= { ...process.env }
  let group: number | undefined
  const status = new Promise<Status>((resolve, reject) => {
    const child = spawn(name, args, { stdio, env: { ...environment, ...variables }, detached: true })
    child.on('error', reject).on('exit', (code, signal) => resolve(code ?? (signal as NodeJS.Signals)))
    group = child.pid
  }).catch(error => {
    if (error.code === 'ENOENT') throw new Fatal(EXIT.notFound, `${name}: command not found`)
    throw new Fatal(EXIT.cannotRun, `cannot run ${name}: ${explain(error)}`)
  })
  return { status, end: () => endGroup(group) }
}
