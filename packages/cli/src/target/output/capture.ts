import { execFileSync } from 'node:child_process'
import { closeSync, constants, openSync } from 'node:fs'
import { Socket } from 'node:net'
import { type Scratch, scratchError } from '../scratch.js'

/** Takes a command's output. While a promise that it returns is pending, the command is held back. */
export interface Sink {
  push(chunk: Buffer): unknown
}

/** One of a command's outputs, on its way into a sink. */
export interface Capture {
  /** For the command to write to. */
  readonly fd: number
  /** Call when the command has ended. Resolves once all that it wrote is in the sink. */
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

  /** One for each sink, or none: a reader that is left open would keep the process alive. */
  capture(sinks: readonly Sink[]): Capture[] {
    const captures: Capture[] = []
    try {
      for (const sink of sinks) captures.push(this.#capture(sink))
      return captures
    } catch (error) {
      for (const capture of captures) capture.finish().catch(() => {})
      throw scratchError(error)
    }
  }

  #capture(sink: Sink): Capture {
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
      const take = async (chunk: Buffer): Promise<void> => {
        reader.pause()
        try {
          await sink.push(chunk)
          reader.resume()
        } catch (error) {
          failure = error
          reader.destroy()
        }
      }
      let taken: Promise<void> | undefined
      reader.on('data', chunk => (taken = take(chunk)))
      const finish = async (): Promise<void> => {
        closeSync(fd)
        await closed
        await taken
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
