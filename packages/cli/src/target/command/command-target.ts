import type { BatchContext } from '@batch/core'
import type { Invocation } from '../../batches/format/format.js'
import type { CommandFlags } from '../../flags/table.js'
import { countOf, type Span } from '../../input/span.js'
import { nameLines, say } from '../../report/say.js'
import type { Sink } from '../output/capture.js'
import { HeldOutput } from '../output/held-output.js'
import { InOrder } from '../output/in-order.js'
import { Printer } from '../output/printer.js'
import { stdoutIsPipe } from '../output/reader.js'
import { WholeLines } from '../output/whole-lines.js'
import { Scratch } from '../scratch.js'
import type { Target } from '../target.js'
import { Launcher } from './launcher.js'
import { PartsNote } from './parts-note.js'
import { quote, shellLine } from './quote.js'
import { Runner } from './runner.js'

type HeldOutputs = [stdout: HeldOutput, stderr: HeldOutput]

interface TargetFlags extends CommandFlags {
  size?: number | 'auto'
  keepOrder?: boolean
  log?: string
  /** The lines' places in the input are not known, as in a queued batch. */
  unnumbered?: boolean
}

/** Sends batches to the command, and sees its output printed. */
export class CommandTarget implements Target {
  readonly keepsWhole = true

  readonly #scratch = new Scratch()
  readonly #printer = new Printer()
  readonly #flags: TargetFlags
  readonly #launcher: Launcher
  readonly #runner: Runner
  /** Under `--keep-order`, a batch's output is kept through all its attempts. */
  readonly #order: InOrder | undefined
  readonly #kept = new Map<number, HeldOutputs>()
  readonly #busySlots = new Set<number>()
  readonly #parts: PartsNote | undefined
  #captures: boolean
  #hint: string | undefined

  /** `shared` says that something else writes to the terminal too. `hint` is said before the first batch. */
  constructor(flags: TargetFlags, shared: boolean, hint?: string) {
    this.#hint = hint
    this.#flags = flags
    this.#launcher = new Launcher(this.#scratch, flags.timeout !== undefined || !!flags.log)
    this.#runner = new Runner(this.#scratch, this.#launcher, flags)
    const mayOverlap = flags.concurrency !== 1
    this.#order = flags.keepOrder && mayOverlap ? new InOrder() : undefined
    this.#parts = flags.size === 'auto' ? new PartsNote() : undefined
    this.#captures = mayOverlap || shared
  }

  resumeAt(index: number): void {
    this.#order?.startAt(index)
  }

  async send(invocation: Invocation, lines: readonly Span[], context: BatchContext): Promise<void> {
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
    const outputs: HeldOutputs | undefined =
      this.#captures && !this.#flags.openTty
        ? (this.#kept.get(index) ?? [new HeldOutput(this.#scratch), new HeldOutput(this.#scratch)])
        : undefined
    if (outputs && this.#order) this.#kept.set(index, outputs)
    try {
      await this.#runner.run({ invocation, variables, signal, sinks: outputs && this.#sinksFor(outputs) })
    } catch (error) {
      if (signal.aborted) this.#parts?.timedOut()
      // A command that ignores SIGPIPE just fails when our reader has left. Only our own write can tell the two apart.
      this.#captures ||= stdoutIsPipe()
      throw error
    } finally {
      this.#busySlots.delete(slot)
      if (outputs && !this.#order) await this.#print(outputs)
    }
  }

  settle(index: number, then: () => void): unknown {
    this.#parts?.settled(index)
    if (!this.#order) return then()
    return this.#order.add(index, async () => {
      const outputs = this.#kept.get(index)
      this.#kept.delete(index)
      if (outputs) await this.#print(outputs)
      then()
    })
  }

  close(): Promise<void> {
    this.#scratch.remove()
    return this.#launcher.close()
  }

  #takeSlot(): number {
    let slot = 0
    while (this.#busySlots.has(slot)) slot++
    this.#busySlots.add(slot)
    return slot
  }

  #sinksFor([stdout, stderr]: HeldOutputs): Sink[] {
    if (!this.#flags.lineBuffer) return [stdout, stderr]
    return [
      new WholeLines(stdout, chunks => this.#printer.print([chunks, []])),
      new WholeLines(stderr, chunks => this.#printer.print([[], chunks])),
    ]
  }

  #print([stdout, stderr]: HeldOutputs): Promise<void> {
    return this.#printer.print([stdout.drain(), stderr.drain()])
  }

  #describe({ argv, stdin }: Invocation, lines: readonly Span[], key: unknown): Buffer {
    const note = stdin ? `  # ${nameLines(lines)} ${this.#flags.file ? 'in a file' : 'on stdin'}` : ''
    return shellLine(key === undefined ? '' : `BATCH_KEY=${quote(`${key}`)} `, argv, `${note}\n`)
  }
}
