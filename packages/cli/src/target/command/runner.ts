import { closeSync, fstatSync, rmSync } from 'node:fs'
import type { Invocation, Word } from '../../batches/format/format.js'
import { exitForSignal, signalOf } from '../../report/exit.js'
import { Pipes } from '../output/capture.js'
import { readerGone } from '../output/printer.js'
import type { Spool } from '../output/spool.js'
import type { Scratch } from '../scratch.js'
import type { Launch, Status } from './launch.js'
import type { Launcher } from './launcher.js'

/** The command ran, and did not succeed. */
export class CommandFailed extends Error {
  readonly status: Status

  constructor(message: string, status: Status) {
    super(message)
    this.status = status
  }
}

export interface Run {
  invocation: Invocation
  variables: Launch['variables']
  /** Ends the command. */
  signal: AbortSignal
  /** Where its stdout and stderr go. Without them it writes straight to ours. */
  spools: readonly [Spool, Spool] | undefined
}

export function stdoutIsPipe(): boolean {
  const stats = fstatSync(1)
  return stats.isFIFO() || stats.isSocket()
}

/** Runs the command once: gives it its input, takes its output, and judges how it ended. */
export class Runner {
  readonly #scratch: Scratch
  readonly #launcher: Launcher
  readonly #pipes: Pipes
  readonly #asFile: boolean

  /** With `asFile`, what would be stdin is in a file whose path is the last argument. */
  constructor(scratch: Scratch, launcher: Launcher, asFile: boolean) {
    this.#launcher = launcher
    this.#scratch = scratch
    this.#pipes = new Pipes(scratch)
    this.#asFile = asFile
  }

  /** Rejects with `CommandFailed`, or with a `Fatal`. */
  async run(run: Run): Promise<void> {
    const { argv, stdin } = run.invocation
    const path = stdin && this.#asFile ? this.#scratch.write(stdin) : undefined
    // A file, not a pipe: the command may read as little of it as it likes, or open it again as /dev/stdin.
    const input = stdin && !path ? this.#scratch.openUnnamed(stdin) : 'ignore'
    try {
      await this.#supervise(path ? [...argv, path] : argv, input, run)
    } finally {
      if (input !== 'ignore') closeSync(input)
      if (path) rmSync(path, { force: true })
    }
  }

  async #supervise(
    argv: readonly Word[],
    input: Launch['stdio'][0],
    { variables, signal, spools }: Run,
  ): Promise<void> {
    const captures = this.#pipes.capture(spools ?? [])
    const running = this.#launcher.launch({
      argv,
      variables,
      stdio: [input, captures[0]?.fd ?? 1, captures[1]?.fd ?? 2],
    })
    let ending: Promise<void> | undefined
    const end = (): void => {
      ending = running.end().then(() => {
        for (const capture of captures) capture.abandon()
      })
    }
    signal.addEventListener('abort', end)
    const status = await running.status
      .finally(() => Promise.all(captures.map(capture => capture.finish())))
      .finally(() => {
        signal.removeEventListener('abort', end)
        return ending
      })

    const [name] = argv
    if (ending) throw new CommandFailed(`${name} was ended: ${signal.reason.message.toLowerCase()}`, status)
    if (!spools && (status === 'SIGPIPE' || status === exitForSignal('SIGPIPE')) && stdoutIsPipe())
      throw readerGone()
    if (typeof status === 'string') throw new CommandFailed(`${name} was killed by ${status}`, status)
    const likely = signalOf(status)
    if (status)
      throw new CommandFailed(
        `${name} exited with status ${status}${likely ? `, as if killed by ${likely}` : ''}`,
        status,
      )
  }
}
