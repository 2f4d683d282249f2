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
