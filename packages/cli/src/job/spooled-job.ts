import zlib from 'node:zlib'
import type { Damage, Log } from '@batch/spool/internal'
import type { JobFlags } from '../flags/table.js'
import { Input } from '../input/input.js'
import type { Reading } from '../input/reading.js'
import { openInputFile } from '../input/source.js'
import { SpoolWriter } from '../input/spool/writer.js'
import { EXIT, Fatal } from '../process/exit.js'
import { counted, say } from '../process/say.js'
import { Signals } from '../process/signals.js'
import { Report } from '../report/report.js'
import type { Target } from '../target/target.js'
import { Outlet, rethrowAsFatal } from './outlet.js'

type SpoolFlags = JobFlags & { spool: string }

/** The input into the spool, and the spool into a target. Resolves to the exit code. */
export async function runSpooled(
  flags: SpoolFlags,
  command: readonly string[],
  reading: Reading,
  target: Target,
): Promise<number> {
  let input: Input | undefined
  let log: Log | undefined
  let report: Report | undefined
  let isDamaged = false
  const onDamage = ({ message, items, bytes }: Damage): void => {
    say(message)
    isDamaged ||= items > 0 || bytes > 0
  }
  try {
    if (!zlib.crc32) throw new Fatal(EXIT.io, '--spool needs Node 20.15 or later')
    input = new Input(openInputFile(flags.argFile), reading)
    const library = await import('@batch/spool/internal')
    const maxBytes = flags.spoolMax ?? library.DEFAULT_MAX_BYTES
    log = await library.Log.open(flags.spool, { kind: 'lines', maxBytes, onDamage }).catch(rethrowAsFatal)
    report = new Report(flags)
    const code = await new SpooledJob(flags, { input, command, reading, log, maxBytes, target, report }).run()
    return isDamaged ? EXIT.io : code
  } finally {
    // The job has closed it and reported how that went, unless another fault came first.
    await log?.close().catch(() => {})
    for (const each of [input, target, report]) await each?.close()
  }
}

interface Stages {
  input: Input
  command: readonly string[]
  reading: Reading
  log: Log
  maxBytes: number
  target: Target
  report: Report
}

/** Runs the intake and the outlet side by side, and ends them in the order that loses least. */
class SpooledJob {
  readonly #flags: SpoolFlags
  readonly #stages: Stages
  readonly #signals = new Signals(() => this.#onSignal())
  readonly #intake: SpoolWriter
  readonly #outlet: Outlet

  constructor(flags: SpoolFlags, stages: Stages) {
    const run = new Date().toISOString()
    const isAllStored = (): boolean => this.#intake.hasEnded
    this.#flags = flags
    this.#stages = stages
    this.#intake = new SpoolWriter(flags, { ...stages, run })
    this.#outlet = new Outlet(flags, { ...stages, run, abort: this.#signals.abort, isAllStored })
  }

  async run(): Promise<number> {
    const { log, report } = this.#stages
    const outlet = this.#outlet
    try {
      await outlet.checkBacklog()
      report.begin(() => ({
        stats: outlet.stats,
        tuned: outlet.delivery?.tuned,
        waiting: log.status.waiting,
      }))
      await Promise.all([report.catching(() => this.#intake.run()), this.#deliver()])
    } finally {
      this.#signals.close()
    }
    return this.#conclude()
  }

  async #deliver(): Promise<void> {
    const { input, log, report } = this.#stages
    await report.catching(() => this.#outlet.run())
    input.close()
    await report.catching(() => this.#outlet.delivery?.flush('end'))
    // No more room will come, and closing refuses the lines that wait for it.
    await log.changes.until(() => this.#intake.hasEnded || log.isFull)
    await report.catching(() => log.trim().catch(rethrowAsFatal))
    await report.catching(() => log.close().catch(rethrowAsFatal))
  }

  #conclude(): number {
    const { input, log, report } = this.#stages
    const { stats, delivery } = this.#outlet
    const { first: signal, abort } = this.#signals
    const { waiting } = log.status
    const tuned = delivery?.tuned
    const code = report.conclude({ stats, tuned, left: [], unreadAfter: undefined, waiting, signal, abort })
    if (!input.ended && input.bytes) say(`any input after line ${input.count} was not stored`)
    if (waiting) {
      const mayBeStuck = !this.#flags.failed && (code === EXIT.failed || code === EXIT.io)
      const advice = mayBeStuck ? '; to get past lines that always fail, add --failed FILE' : ''
      say(`${counted(waiting, 'line waits', 'lines wait')} in ${this.#flags.spool} for the next run${advice}`)
    }
    return this.#intake.hasFailed ? EXIT.io : code
  }

  /** What is not sent is safe in the spool, so nothing new starts. */
  #onSignal(): void {
    this.#stages.input.close()
    this.#outlet.stop()
    if (this.#outlet.delivery?.isBusy)
      say(
        `stopping once the running batches end; signal again to end the ${this.#flags.post ? 'requests' : 'commands'}`,
      )
  }
}
