import {
  closeSync,
  existsSync,
  fstatSync,
  futimesSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
} from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { codeOf, PRIVATE_FILE, PRIVATE_FOLDER } from './log/files.js'

/** A process cannot be looked up from another container, or for sure without /proc, so an owner also touches its file, this often. */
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

const hasStartTime = (identity: string): boolean => identity.includes('-')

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

/** `owner` is what `identify` gave the process that made the file, in this namespace. */
async function isAlive(owner: string, path: string): Promise<boolean> {
  const present = identify(Number.parseInt(owner, 10))
  if (!present) return false
  return hasStartTime(owner) && hasStartTime(present) ? present === owner : hasHeartbeat(path)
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
  const self = `${identify(process.pid)}`
  const own = `${self}.${namespace}.${inode}`
  const ownPath = join(folder, own)
  // Without a start time, a process from before a reboot may have left this very name.
  if (existsSync(ownPath) && !(await isAlive(self, ownPath))) rmSync(ownPath, { force: true })
  const held = new Lock(ownPath)
  try {
    for (const name of readdirSync(folder)) {
      const [, owner, itsNamespace = namespace, itsInode = inode] =
        /^([1-9]\d*(?:-\d+)?)(?:\.(\w+)\.(\d+))?$/.exec(name) ?? []
      if (name === own || !owner) continue
      const pid = Number.parseInt(owner, 10)
      const path = join(folder, name)
      if (itsNamespace !== namespace && (await hasHeartbeat(path)))
        throw inUse(pid, ' in another container or machine')
      if (itsNamespace === namespace && itsInode === inode && (await isAlive(owner, path))) throw inUse(pid)
      rmSync(path, { force: true })
    }
  } catch (error) {
    held.release()
    throw error
  }
  return held
}

/** An owner's name in the lock's folder. Whoever takes over removes it first, and a frozen owner may wake at any time after. */
export class Lock {
  readonly #path: string
  /** While it is open, no later file of the same name can have its inode. */
  readonly #file: number
  readonly #inode: number
  readonly #heartbeat: NodeJS.Timeout
  #isReleased = false

  constructor(path: string) {
    this.#path = path
    try {
      this.#file = openSync(path, 'wx', PRIVATE_FILE)
    } catch (error) {
      throw codeOf(error) === 'EEXIST' ? inUse(process.pid) : error
    }
    this.#inode = fstatSync(this.#file).ino
    this.#heartbeat = setInterval(() => this.#touch(), HEARTBEAT).unref()
  }

  get isLost(): boolean {
    return this.#isReleased || !fstatSync(this.#file).nlink
  }

  /** Throws unless the lock is held at this moment. The `code` is `ENOENT` if it has only been moved, and so may be back. */
  check(): void {
    if (!this.#isReleased && this.#isInPlace) return
    if (this.isLost) throw new Error('its lock has been removed, or taken over by another process')
    throw Object.assign(new Error('its folder has been moved'), { code: 'ENOENT' })
  }

  release(): void {
    if (this.#isReleased) return
    this.#isReleased = true
    clearInterval(this.#heartbeat)
    try {
      if (this.#isInPlace) rmSync(this.#path, { force: true })
    } finally {
      closeSync(this.#file)
    }
  }

  get #isInPlace(): boolean {
    return statSync(this.#path, { throwIfNoEntry: false })?.ino === this.#inode
  }

  #touch(): void {
    try {
      futimesSync(this.#file, new Date(), new Date())
    } catch {
      // At worst another process takes over, which `check` tells.
    }
  }
}
