import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, PRIVATE_FILE, PRIVATE_FOLDER } from './log/files.js'

export interface Lock {
  /** Set once it turns out that the lock has been taken away. */
  lost: Error | undefined
  release(): void
}

/** A process in another container cannot be looked up, so an owner also touches its file, this often. */
const HEARTBEAT = 1000
/** After so long without that, such an owner counts as dead. */
const STALE_AFTER = 10_000

/** Tells a process from a later one with its id, where /proc says when it started. Undefined if it is dead. */
function identify(pid: number): string | undefined {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return undefined
  }
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1')
    const [state, ...fields] = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    return state === 'Z' ? undefined : `${pid}-${fields[18]}`
  } catch {
    return `${pid}`
  }
}

/** Names the range within which process ids mean the same: one container, since one boot. */
function ownNamespace(): string {
  try {
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').slice(0, 8)
    return `${boot}${readlinkSync('/proc/self/ns/pid').replace(/\D/g, '')}`
  } catch {
    return 'host'
  }
}

async function hasHeartbeat(path: string): Promise<boolean> {
  const touchedAt = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs
  const first = touchedAt()
  const deadline = Math.min(first ?? 0, Date.now()) + STALE_AFTER
  while (touchedAt() === first && Date.now() < deadline) await sleep(100)
  return ![first, undefined].includes(touchedAt())
}

function inUse(pid: number, where = ''): Error {
  return Object.assign(new Error(`it is in use by process ${pid}${where}`), { code: 'EBUSY', pid })
}

/**
 * Takes a lock that a dead owner does not hold. Each process puts its name in the folder before it looks for others,
 * so two can never both get it. The names are empty files, which a full disk still takes.
 */
export async function lock(folder: string): Promise<Lock> {
  mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER })
  const namespace = ownNamespace()
  // With the folder's own number in the name, a copy of it is not locked.
  const inode = `${statSync(folder).ino}`
  const own = `${identify(process.pid)}.${namespace}.${inode}`
  const held = claim(join(folder, own))
  try {
    for (const name of readdirSync(folder)) {
      const [, owner, itsNamespace = namespace, itsInode = inode] =
        /^([1-9]\d*(?:-\d+)?)(?:\.(\w+)\.(\d+))?$/.exec(name) ?? []
      if (name === own || !owner) continue
      const pid = Number.parseInt(owner, 10)
      const path = join(folder, name)
      if (itsNamespace !== namespace && (await hasHeartbeat(path)))
        throw inUse(pid, ' in another container or machine')
      if (itsNamespace === namespace && itsInode === inode && identify(pid) === owner) throw inUse(pid)
      rmSync(path, { force: true })
    }
  } catch (error) {
    held.release()
    throw error
  }
  return held
}

function claim(path: string): Lock {
  try {
    writeFileSync(path, '', { flag: 'wx', mode: PRIVATE_FILE })
  } catch (error) {
    throw codeOf(error) === 'EEXIST' ? inUse(process.pid) : error
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date())
    } catch (error) {
      if (codeOf(error) === 'ENOENT') held.lost ??= new Error('its lock has been removed')
    }
  }, HEARTBEAT).unref()
  const held: Lock = {
    lost: undefined,
    release() {
      clearInterval(heartbeat)
      rmSync(path, { force: true })
    },
  }
  return held
}
