import type { ChildProcess } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'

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
