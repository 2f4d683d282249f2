import { execFileSync } from 'node:child_process'
import { closeSync, constants, openSync } from 'node:fs'
import { Socket } from 'node:net'
import { type Scratch, scratchError } from '../scratch.js'
import type { Spool } from './spool.js'

/** One of a command's outputs, on its way into a spool. */
export interface Capture {
  /** For the command to write to. */
  readonly fd: number
  /** Call when the command has ended. Resolves once all that it wrote is in the spool. */
  finish(): Promise<void>
  /** Stops waiting for a process that has left the command's group and keeps the pipe open. */
  abandon(): void
}

/**
 * Captures output through named pipes, which are reused. Node's own "pipes" are sockets, in which a script's
 * `> /dev/stderr` fails; in a file it would wipe what came before.
 */
export class Pipes {
  readonly #scratch: Scratch
  readonly #unused: string[] = []

  constructor(scratch: Scratch) {
    this.#scratch = scratch
  }

  /** One for each spool, or none: a reader that is left open would keep the process alive. */
  capture(spools: readonly Spool[]): Capture[] {
    const captures: Capture[] = []
    try {
      for (const spool of spools) captures.push(this.#capture(spool))
      return captures
    } catch (error) {
      for (const capture of captures) capture.finish().catch(() => {})
      throw scratchError(error)
    }
  }

  #capture(spool: Spool): Capture {
    const path = this.#unused.pop() ?? this.#make()
    const reader = new Socket({
      fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
      writable: false,
    })
    try {
      const fd = openSync(path, constants.O_WRONLY)
      const closed = new Promise(resolve => reader.on('close', resolve))
      let failure: unknown
      reader.on('error', error => (failure = error))
      reader.on('data', chunk => {
        try {
          spool.push(chunk)
        } catch (error) {
          reader.destroy(error as Error)
        }
      })
      const finish = async (): Promise<void> => {
        closeSync(fd)
        await closed
        if (failure) throw scratchError(failure)
        if (reader.readableEnded) this.#unused.push(path)
      }
      return { fd, finish, abandon: () => setTimeout(() => reader.destroy(), 100).unref() }
    } catch (error) {
      reader.destroy()
      throw error
    }
  }

  /** Makes two, as every command needs, and returns one. */
  #make(): string {
    const [first, second] = [this.#scratch.path(), this.#scratch.path()]
    // The user's PATH is for their command, and need not hold the system's tools.
    const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` }
    execFileSync('mkfifo', [first, second], { stdio: 'ignore', env })
    this.#unused.push(second)
    return first
  }
}
