import { type AttemptEvent, BatchError, type Failure } from '@batch/core'
import type { JobFlags } from '../flags/table.js'
import { EXIT, exitForSignal, Fatal } from '../process/exit.js'
import { LineFile } from '../process/files.js'
import { say } from '../process/say.js'
import type { Signals } from '../process/signals.js'
import type { Format } from '../records/format.js'
import { countOf, nameLines, ofInput, type Span } from '../records/span.js'
import type { CommandFailed } from '../target/command/runner.js'
import type { Target } from '../target/target.js'
import { Failures } from './failures.js'
import { OutageNotes, waitedInVain } from './outages.js'
import { type Progress, showProgress, summarize } from './progress.js'

/** All that the user is told of a run: progress, the log, failed lines, what went wrong, and the exit code. */
export class Report {
  readonly failures: Failures
  readonly outages: OutageNotes = new OutageNotes()

  readonly #flags: JobFlags
  readonly #log: LineFile | undefined
  readonly #began = performance.now()
  /** What has gone wrong besides failed lines, in the order that it happened. */
  readonly #faults = new Set<unknown>()
  /** One of these becomes the cause of a stop, where a wait reaches its limit. */
  readonly #waitedFor = new WeakSet<Error>()
  #hasNotedLikelyOutage = false
  #stop: BatchError<Span> | undefined
  #endProgress: (() => void) | undefined

  constructor(flags: JobFlags, isResumed: () => boolean = () => false) {
    this.#flags = flags
    this.failures = new Failures(flags, isResumed)
    try {
      this.#log = flags.log && !flags.dryRun ? new LineFile(flags.log) : undefined
    } catch (error) {
      this.failures.close()
      throw error
    }
  }

  begin(look: () => Progress): void {
    if (this.#flags.progress) this.#endProgress = showProgress(look)
  }

  logger(format: Format, target: Target): ((event: AttemptEvent<Span>) => void) | undefined {
    return this.#log && logAttempts(this.#log, format, target)
  }

  /** Runs a step, and keeps what it throws for the conclusion. */
  async catching(step: () => unknown): Promise<void> {
    try {
      await step()
    } catch (error) {
      if (error instanceof BatchError) this.#stop = error
      const cause = (error instanceof BatchError ? error.cause : error) as Error
      this.#faults.add(this.#waitedFor.has(cause) ? waitedInVain(this.#flags.waitOut ?? 0, cause) : cause)
    }
  }

  /** What this throws is noted too, since core keeps only the first cause of a stop. */
  takeFailed(failed: readonly Failure<Span>[]): void {
    try {
      this.failures.take(failed)
    } catch (error) {
      this.#faults.add(error)
      throw error
    }
  }

  takeOutage(index: number, lines: readonly Span[], error: unknown): void {
    this.#waitedFor.add(error as Error)
    if (this.#flags.waitOut) this.outages.waiting(index, lines, error)
  }

  noteLikelyOutage(): void {
    if (this.#hasNotedLikelyOutage) return
    this.#hasNotedLikelyOutage = true
    say(
      'every line of a bisected batch has failed, so the fault may not be theirs; --wait-out 0 would stop rather than blame them',
    )
  }

  /** Says what went wrong and which lines it cost, and picks the exit code. `left` was read, and came into no batch. */
  conclude(progress: Progress, left: readonly Span[], signals: Signals): number {
    this.#endProgress?.()
    const code = this.#explain(progress, left, signals)
    if (this.#flags.stats) say(summarize(progress, (performance.now() - this.#began) / 1000))
    return code
  }

  close(): void {
    this.failures.close()
    this.#log?.close()
  }

  #explain({ stats, unreadAfter, waiting }: Progress, left: readonly Span[], signals: Signals): number {
    const faults = [...this.#faults].filter(fault => fault && fault !== signals.abort.reason)
    for (const fault of faults) if (!(fault instanceof Fatal)) throw fault
    const [first] = faults as Fatal[]
    if (first && !first.message) return first.exitCode
    for (const message of new Set((faults as Fatal[]).map(fault => fault.message))) if (message) say(message)

    const unsent = (this.#stop?.unsent ?? []).concat(left)
    // A load stops so only for what is no row's fault.
    const fate = this.#flags.into ? 'not loaded' : 'failed'
    if (this.#stop?.failed.length) say(`${fate}: ${nameLines(this.#stop.failed)}`)
    if (unsent.length && waiting === undefined) say(`read but not sent: ${nameLines(unsent)}`)
    if (unreadAfter?.line === 0 && !unreadAfter.file?.index) say('no input was sent')
    else if (unreadAfter) say(`any input after line ${unreadAfter.line}${ofInput(unreadAfter)} was not sent`)
    if (signals.first) return exitForSignal(signals.first)
    return first?.exitCode ?? (stats.failed ? EXIT.failed : EXIT.ok)
  }
}

/** Writes one JSON line for each attempt. */
function logAttempts(
  file: LineFile,
  { limits }: Format,
  target: Target,
): (event: AttemptEvent<Span>) => void {
  return ({ index, attempt, key, items, reason, duration, error }) => {
    const failure = error as CommandFailed | undefined
    const exitStatus = failure ? (failure.status ?? null) : 0
    const entry = {
      time: new Date(),
      index,
      attempt,
      key,
      lines: countOf(items),
      firstLine: items[0]?.number,
      lastLine: items.at(-1)?.last,
      bytes: items.reduce((sum, span) => sum + limits.sizeOf(span), limits.overhead ?? 0),
      reason,
      duration: Math.round(duration),
      status: target.statusOf ? target.statusOf(index) : exitStatus,
      error: failure?.message,
    }
    file.appendLines([Buffer.from(`${JSON.stringify(entry)}\n`)])
  }
}
