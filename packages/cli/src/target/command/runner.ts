import { closeSync, openSync, rmSync } from 'node:fs'
import type { CommandFlags } from '../../flags/table.js'
import { exitForSignal, ioError, signalOf } from '../../process/exit.js'
import { type Arguments, shellLine, wordsOf } from '../../process/quote.js'
import { eraseStatus, say, writeError } from '../../process/say.js'
import type { Invocation } from '../../records/format.js'
import { readerGone, readerHasLeft } from '../printer.js'
import type { Launch, Status } from './launch.js'
import type { Launcher } from './launcher.js'
import { type OutputSink, Pipes } from './output.js'
import type { TempFolder } from './temp-folder.js'

/** The command ran, and did not succeed. */
export class CommandFailed extends Error {
  readonly status: Status
  /** The end of what it wrote there, under `--reasons`. */
  stderr: string | undefined

  constructor(message: string, status: Status) {
    super(message)
    this.status = status
  }
}

/** What the exit codes EX_DATAERR and EX_TEMPFAIL of sysexits.h tell core, under `--wait-out`. */
const BLAME: Partial<Record<Status, object>> = { 65: { retryable: false }, 75: { outage: true } }

export interface Run {
  invocation: Invocation
  variables: Launch['variables']
  /** Ends the command. */
  signal: AbortSignal
  /** Where its outputs go. Without one it writes straight to ours. */
  sinks: { stdout?: OutputSink; stderr?: OutputSink }
}

function openTerminal(): number {
  try {
    return openSync('/dev/tty', 'r+')
  } catch (error) {
    throw ioError('open the terminal for --open-tty', error)
  }
}

/** Runs the command once: gives it its input, takes its output, and judges how it ended. */
export class Runner {
  readonly #temp: TempFolder
  readonly #launcher: Launcher
  readonly #pipes: Pipes
  readonly #flags: CommandFlags
  #hasNotedLength = false

  constructor(temp: TempFolder, launcher: Launcher, flags: CommandFlags) {
    this.#launcher = launcher
    this.#temp = temp
    this.#pipes = new Pipes(temp)
    this.#flags = flags
  }

  /** Rejects with `CommandFailed`, or with a `Fatal`. */
  async run(run: Run): Promise<void> {
    const { argv, stdin } = run.invocation
    const { file, openTty } = this.#flags
    const path = stdin && file ? this.#temp.write(stdin) : undefined
    // A file, not a pipe: the command may read as little of it as it likes, or open it again as /dev/stdin.
    let input: Launch['stdio'][0] = stdin && !path ? this.#temp.openUnnamed(stdin) : 'ignore'
    try {
      if (openTty) input = openTerminal()
      await this.#supervise(path ? [...argv, path] : argv, input, run)
    } finally {
      if (input !== 'ignore') closeSync(input)
      if (path) rmSync(path, { force: true })
    }
  }

  async #supervise(
    argv: Arguments,
    input: Launch['stdio'][0],
    { variables, signal, sinks }: Run,
  ): Promise<void> {
    if (this.#flags.verbose) {
      eraseStatus()
      writeError(shellLine('', argv, '\n'))
    }
    const captures = this.#pipes.capture([sinks.stdout, sinks.stderr].filter(sink => !!sink))
    const running = this.#launcher.launch({
      argv,
      variables,
      stdio: [input, (sinks.stdout && captures[0]?.fd) ?? 1, (sinks.stderr && captures.at(-1)?.fd) ?? 2],
      foreground: !!this.#flags.openTty,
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
    if (!sinks.stdout && (status === 'SIGPIPE' || status === exitForSignal('SIGPIPE')) && readerHasLeft())
      throw readerGone()
    if (typeof status === 'string') throw new CommandFailed(`${name} was killed by ${status}`, status)
    const likely = signalOf(status)
    if (!status) return
    this.#noteLength(argv)
    const message = `${name} exited with status ${status}${likely ? `, as if killed by ${likely}` : ''}`
    throw Object.assign(
      new CommandFailed(message, status),
      this.#flags.waitOut !== undefined && BLAME[status],
    )
  }

  /** Linux takes megabytes of arguments, but only 128 KiB in one. xargs stays below that, so users do not expect it. */
  #noteLength(argv: Arguments): void {
    if (this.#hasNotedLength) return
    const bytes = wordsOf(argv).reduce((sum, word) => sum + Buffer.byteLength(word) + 1, 0)
    this.#hasNotedLength = bytes > 128 * 1024
    if (this.#hasNotedLength)
      say(
        `the command had ${bytes} bytes of arguments; if it passes them on as one text, as ssh and npx do, add --bytes 100KiB`,
      )
  }
}
