import { closeSync, fstatSync } from 'node:fs'
import { exitForSignal } from '../exit.js'
import type { Invocation } from '../format/format.js'
import { Pipes } from '../output/capture.js'
import { type Printer, readerGone } from '../output/printer.js'
import { Spool } from '../output/spool.js'
import { Scratch } from '../scratch.js'
import { type Launch, launch, type Status } from './launch.js'

/** The command ran, and did not succeed. */
export class CommandFailed extends Error {
  constructor(name: string | undefined, status: Status) {
    super(
      typeof status === 'number' ? `${name} exited with status ${status}` : `${name} was killed by ${status}`,
    )
  }
}

function stdoutIsPipe(): boolean {
  const stats = fstatSync(1)
  return stats.isFIFO() || stats.isSocket()
}

/** Runs the command on a batch: gives it its input, and sees its output printed. */
export class Runner {
  readonly #scratch = new Scratch()
  readonly #pipes = new Pipes(this.#scratch)
  readonly #printer: Printer
  readonly #captures: boolean

  /** Unless it `captures`, the command writes straight to our own stdout and stderr. */
  constructor(printer: Printer, captures: boolean) {
    this.#printer = printer
    this.#captures = captures
  }

  /** Rejects with `CommandFailed`, or with a `Fatal`. */
  async run({ argv, stdin }: Invocation, variables: Launch['variables']): Promise<void> {
    // A file, not a pipe: the command may read as little of it as it likes, or open it again as /dev/stdin.
    const input = stdin ? this.#scratch.openUnnamed(stdin) : 'ignore'
    try {
      const command: Launch = { argv, variables, stdio: [input, 1, 2] }
      const status = await (this.#captures ? this.#runCaptured(command) : this.#runDirect(command))
      if (status !== 0) throw new CommandFailed(argv[0], status)
    } finally {
      if (input !== 'ignore') closeSync(input)
    }
  }

  close(): void {
    this.#scratch.remove()
  }

  async #runDirect(command: Launch): Promise<Status> {
    const status = await launch(command)
    if ((status === 'SIGPIPE' || status === exitForSignal('SIGPIPE')) && stdoutIsPipe()) throw readerGone()
    return status
  }

  async #runCaptured(command: Launch): Promise<Status> {
    const [stdout, stderr] = [new Spool(this.#scratch), new Spool(this.#scratch)]
    const [out, err] = [this.#pipes.capture(stdout), this.#pipes.capture(stderr)]
    try {
      return await launch({ ...command, stdio: [command.stdio[0], out.fd, err.fd] })
    } finally {
      await Promise.all([out.finish(), err.finish()])
      await this.#printer.print([stdout.drain(), stderr.drain()])
    }
  }
}
