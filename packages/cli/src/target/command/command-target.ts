import type { BatchContext } from '@batch/core'
import { statusHint } from '../../flags/hints.js'
import type { CommandFlags } from '../../flags/table.js'
import { quote, shellLine } from '../../process/quote.js'
import { say, sayOnce } from '../../process/say.js'
import type { Invocation } from '../../records/format.js'
import { countOf, nameLines, type Span } from '../../records/span.js'
import { BatchOrder } from '../batch-order.js'
import { Output } from '../output.js'
import { Printer, stdoutIsPipe } from '../printer.js'
import type { Target } from '../target.js'
import { Launcher } from './launcher.js'
import { newOutputs, OutputBuffer, type OutputBuffers, printOutputs, Tail, WholeLines } from './output.js'
import { CommandFailed, type Run, Runner } from './runner.js'
import { TempFolder } from './temp-folder.js'

interface TargetFlags extends CommandFlags {
  size?: number | 'auto'
  keepOrder?: boolean
  output?: string
  checkpoint?: string
  spool?: string
  log?: string
  reasons?: string
  /** The lines' places in the input are not known, as in a queued batch. */
  unnumbered?: boolean
}

/** Sends batches to the command, and sees its output printed. */
export class CommandTarget implements Target {
  readonly keepsWhole = true
  readonly output: Output | undefined

  readonly #temp = new TempFolder()
  readonly #printer = new Printer()
  readonly #ownStderr = { push: (chunk: Buffer) => this.#printer.print([[], [chunk]]) }
  readonly #flags: TargetFlags
  readonly #launcher: Launcher
  readonly #runner: Runner
  readonly #order: BatchOrder | undefined
  /** Under `--keep-order`: what each batch has printed, in all its attempts. */
  readonly #unprinted = new Map<number, OutputBuffers>()
  readonly #busySlots = new Set<number>()
  readonly #parts: PartsNote | undefined
  #captures: boolean
  #hint: string | undefined

  /** `shared` says that something else writes to the terminal too. `hint` is said before the first batch. */
  constructor(flags: TargetFlags, shared: boolean, hint?: string) {
    this.#hint = hint
    this.#flags = flags
    this.output = flags.output && !flags.dryRun ? new Output(flags) : undefined
    this.#launcher = new Launcher(this.#temp, flags.timeout !== undefined || !!flags.log)
    this.#runner = new Runner(this.#temp, this.#launcher, flags)
    const mayOverlap = flags.concurrency !== 1
    this.#order = flags.keepOrder && mayOverlap ? new BatchOrder() : undefined
    this.#parts = flags.size === 'auto' ? new PartsNote() : undefined
    this.#captures = mayOverlap || shared
  }

  begin(firstIndex: number): void {
    if (this.#order) this.#order.nextIndex = firstIndex
  }

  async send(invocation: Invocation, lines: readonly Span[], context: BatchContext): Promise<void> {
    if (!this.output) return this.#run(invocation, lines, context)
    const stdout = new OutputBuffer(this.#temp)
    try {
      await this.#run(invocation, lines, context, stdout)
      this.output.add(context, lines[0] as Span, copies(stdout.drain()))
    } finally {
      stdout.close()
    }
  }

  /** `stdout` takes that output of the command, which is then not printed. */
  async #run(
    invocation: Invocation,
    lines: readonly Span[],
    context: BatchContext,
    stdout?: OutputBuffer,
  ): Promise<void> {
    const { index, key, attempt, signal } = context
    if (this.#hint) say(this.#hint)
    this.#hint = undefined
    if (this.#flags.dryRun) return this.#printer.print([[this.#describe(invocation, lines, key)], []])
    this.#parts?.starting(index, lines[0]?.number)
    const slot = this.#takeSlot()
    const variables = {
      BATCH_SLOT: `${slot}`,
      ...(!this.#flags.unnumbered && { BATCH_FIRST_LINE: `${lines[0]?.number}` }),
      BATCH_INDEX: `${index}`,
      BATCH_SIZE: `${countOf(lines)}`,
      BATCH_ATTEMPT: `${attempt}`,
      ...(key !== undefined && { BATCH_KEY: `${key}` }),
    }
    // A question must show before it is answered, so a command that has the terminal is never captured.
    const isCaptured = this.#captures && !this.#flags.openTty
    const outputs = isCaptured ? (this.#unprinted.get(index) ?? newOutputs(this.#temp)) : undefined
    if (outputs && this.#order) this.#unprinted.set(index, outputs)
    const sinks = { ...(outputs && this.#sinksFor(outputs)), ...(stdout && { stdout }) }
    const tail =
      this.#flags.reasons && !this.#flags.openTty ? new Tail(sinks.stderr ?? this.#ownStderr) : undefined
    try {
      await this.#runner.run({
        invocation,
        variables,
        signal,
        sinks: tail ? { ...sinks, stderr: tail } : sinks,
      })
    } catch (error) {
      if (error instanceof CommandFailed) {
        error.stderr = tail?.text
        const hint = statusHint(invocation.argv.slice(0, 3).map(String), error.status)
        if (hint) sayOnce(hint)
      }
      if (signal.aborted) this.#parts?.timedOut()
      // A command that ignores SIGPIPE just fails when our reader has left. Only our own write can tell the two apart.
      this.#captures ||= stdoutIsPipe()
      throw error
    } finally {
      this.#busySlots.delete(slot)
      if (outputs && !this.#order) await printOutputs(this.#printer, outputs)
    }
  }

  finish(index: number, acknowledge: () => unknown): unknown {
    this.#parts?.finished(index)
    if (!this.#order) return acknowledge()
    return this.#order.finish(index, async () => {
      const outputs = this.#unprinted.get(index)
      this.#unprinted.delete(index)
      if (outputs) await printOutputs(this.#printer, outputs)
      return acknowledge()
    })
  }

  close(): Promise<void> {
    this.#temp.remove()
    return this.#launcher.close()
  }

  #takeSlot(): number {
    let slot = 0
    while (this.#busySlots.has(slot)) slot++
    this.#busySlots.add(slot)
    return slot
  }

  #sinksFor([stdout, stderr]: OutputBuffers): Run['sinks'] {
    if (!this.#flags.lineBuffer) return { stdout, stderr }
    return {
      stdout: new WholeLines(stdout, chunks => this.#printer.print([chunks, []])),
      stderr: new WholeLines(stderr, chunks => this.#printer.print([[], chunks])),
    }
  }

  #describe({ argv, stdin }: Invocation, lines: readonly Span[], key: unknown): Buffer {
    const note = stdin ? `  # ${nameLines(lines)} ${this.#flags.file ? 'in a file' : 'on stdin'}` : ''
    return shellLine(key === undefined ? '' : `BATCH_KEY=${quote(`${key}`)} `, argv, `${note}\n`)
  }
}

function* copies(chunks: Iterable<Buffer>): Generator<Buffer> {
  for (const chunk of chunks) yield Buffer.from(chunk)
}

/** Under `--size auto`, timeouts make core cut batches. A command that names files by `BATCH_INDEX` must hear of it. */
class PartsNote {
  /** For each batch on its way, the line that its first attempt began with. */
  readonly #firstLines = new Map<number, number | undefined>()
  #state: 'no timeout yet' | 'watching' | 'said' = 'no timeout yet'

  starting(index: number, firstLine: number | undefined): void {
    if (!this.#firstLines.has(index)) this.#firstLines.set(index, firstLine)
    if (this.#state !== 'watching' || this.#firstLines.get(index) === firstLine) return
    this.#state = 'said'
    say(
      'after timeouts, batches go in parts; these share a BATCH_INDEX, and BATCH_FIRST_LINE tells them apart',
    )
  }

  timedOut(): void {
    if (this.#state === 'no timeout yet') this.#state = 'watching'
  }

  finished(index: number): void {
    this.#firstLines.delete(index)
  }
}
