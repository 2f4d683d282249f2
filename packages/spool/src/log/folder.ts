import { readdir } from 'node:fs/promises'
import { basename } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Lock } from '../lock.js'
import { codeOf } from './files.js'

/** The folder has been moved, or the system is short of descriptors or memory. */
const PASSING = ['ENOENT', 'EMFILE', 'ENFILE', 'ENOMEM', 'EAGAIN']
/** The pauses between tries double, and come to about 5 s in all. */
const FIRST_PAUSE = 10
const LAST_PAUSE = 2560

/** The way to a spool's files, for as long as this process owns them. */
export class Folder {
  readonly path: string
  readonly lock: Lock

  constructor(path: string, lock: Lock) {
    this.path = path
    this.lock = lock
  }

  /** Checks the lock, and runs an operation that is safe to repeat. It waits for a passing error to end. */
  async access<R>(operation: () => Promise<R>): Promise<R> {
    for (let pause = FIRST_PAUSE; ; pause *= 2) {
      try {
        this.lock.check()
        return await operation()
      } catch (error) {
        if (pause > LAST_PAUSE || !PASSING.includes(codeOf(error) ?? '')) throw error
      }
      await sleep(pause)
    }
  }

  /** Gives undefined if the file is gone. `ENOENT` does not prove that, but a listing of our folder without the file does. */
  accessIfPresent<R>(file: string, operation: () => Promise<R>): Promise<R | undefined> {
    return this.access(() =>
      operation().catch(async error => {
        if (codeOf(error) !== 'ENOENT' || (await readdir(this.path)).includes(basename(file))) throw error
        this.lock.check()
        return undefined
      }),
    )
  }

  /** Once this resolves, any later owner finds all that was written before the call. */
  checkOwnership(): Promise<void> {
    return this.access(async () => {})
  }
}
