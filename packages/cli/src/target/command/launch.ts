import type { ChildProcess } from 'node:child_process'
import { accessSync, closeSync, constants, openSync, readSync, statSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { EXIT, explain, Fatal } from '../../process/exit.js'
import type { Arguments } from '../../process/quote.js'

export interface Launch {
  argv: Arguments
  /** Added to our own environment. */
  variables: Record<string, string>
  stdio: [stdin: number | 'ignore', stdout: number, stderr: number]
  /** It stays in our process group, since only the foreground group may use the terminal. */
  foreground: boolean
}

/** An exit code, or the signal that ended the command. Through a shell, a signal is the code 128+n. */
export type Status = number | NodeJS.Signals

/** A command, in a process group that Ctrl-C does not reach. */
export interface Running {
  /** Rejects only where the command cannot be started. */
  status: Promise<Status>
  /** Ends the command and all that it has started. */
  end(): Promise<void>
}

export const notFound = (name: string): Fatal => new Fatal(EXIT.notFound, `${name}: command not found`)

export function cannotStart(name: string, error: NodeJS.ErrnoException): Fatal {
  return error.code === 'ENOENT'
    ? notFound(name)
    : new Fatal(EXIT.cannotRun, `cannot run ${name}: ${explain(error)}`)
}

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

/** Whether this is a script whose `#!` line names no program. */
export function lacksInterpreter(path: string): boolean {
  const head = Buffer.alloc(256)
  try {
    const fd = openSync(path, 'r')
    readSync(fd, head)
    closeSync(fd)
  } catch {
    return false
  }
  const interpreter = /^#![ \t]*([^ \t\n\0]+)/.exec(head.toString())?.[1]
  return !!interpreter && !isProgram(interpreter)
}

/** How long a command has between TERM and KILL. */
const GRACE = 2000

/** Whether the group had a process to take the signal. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal)
  } catch {
    return false
  }
}

export async function endGroup(group: number | undefined): Promise<void> {
  if (!group || !signalGroup(group, 'SIGTERM')) return
  for (const last = performance.now() + GRACE; performance.now() < last; await sleep(10)) {
    if (!signalGroup(group, 0)) return
  }
  signalGroup(group, 'SIGKILL')
}

const running = new Set<number>()

/** Ctrl-Z reaches only us. Groups that have no terminal ignore SIGTSTP, so they get SIGSTOP. */
function suspend(): void {
  for (const group of running) signalGroup(group, 'SIGSTOP')
  process.off('SIGTSTP', suspend)
  // With no listener this stops us, and returns once we are continued.
  process.kill(process.pid, 'SIGTSTP')
  process.on('SIGTSTP', suspend)
  for (const group of running) signalGroup(group, 'SIGCONT')
}

/** Has the group that this child leads stop and go on with us, for as long as the child lives. */
export function suspendWithUs(child: ChildProcess): void {
  const { pid } = child
  if (!pid) return
  // The listener stays, or a Ctrl-Z that came as the last command ended would be lost.
  if (!process.listeners('SIGTSTP').includes(suspend)) process.on('SIGTSTP', suspend)
  running.add(pid)
  child.on('exit', () => running.delete(pid))
}

/** Ends a command that shares our group, and so cannot be ended by its own. */
export async function endAlone(child: ChildProcess): Promise<void> {
  if (!child.kill('SIGTERM')) return
  const timer = setTimeout(() => child.kill('SIGKILL'), GRACE)
  await new Promise(resolve => child.once('exit', resolve))
  clearTimeout(timer)
}
