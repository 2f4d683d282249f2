import { debuglog } from 'node:util'
import { BatchError, type Failure, type Handler, type Stats } from '@batch/core'
import { Dispatcher, tracer } from '@batch/core/internal'
import type { JobFlags } from '../flags/table.js'
import type { Line } from '../input/line.js'
import type { Reading } from '../input/reading.js'
import type { Resume } from '../input/resume/open.js'
import type { Splitter } from '../input/splitter.js'
import { Input } from '../input/stdin.js'
import { AppendFile } from '../report/append-file.js'
import { EXIT, exitForSignal, Fatal } from '../report/exit.js'
import { Failures } from '../report/failures.js'
import { logAttempts } from '../report/log.js'
import { type Standing, showProgress, summarize } from '../report/progress.js'
import { nameLines, say } from '../report/say.js'
import { Signals } from '../signals.js'
import type { Target } from '../target/target.js'
import { toOptions } from './core-options.js'
import { Feed } from './feed.js'
import { type Format, withHeader } from './format/format.js'

const NOTHING_YET: Stats = { received: 0, delivered: 0, failed: 0, pending: 0, batches: 0, retries: 0 }

/** Stdin into batches, and batches into a target. Resolves to the exit code. */
export async function runJob(flags: JobFlags, reading: Reading, target: Target): Promise<number> {
  const opened: ({ close(): unknown } | undefined)[] = [target]
  try {
    // Loaded late, since `node:crypto` would slow every start.
    const resume = flags.checkpoint
      ? (await import('../input/resume/open.js')).openResume(
          flags.checkpoint,
          flags.delimiter,
          !!flags.dryRun,
        )
      : undefined
    opened.push(resume?.checkpoint)
    const failures = new Failures(flags, flags.delimiter)
    opened.push(failures)
    const log = flags.log && !flags.dryRun ? new AppendFile(flags.log) : undefined
    opened.push(log)
    return await new Job(flags, reading, { target, resume, failures, log }).run()
  } finally {
    for (const each of opened) await each?.close()
  }
}

interface Parts {
  target: Target
  resume: Resume | undefined
  failures: Failures
  log: AppendFile | undefined
}

class Job {
  readonly #flags: JobFlags
  readonly #parts: Parts
  readonly #splitter: Splitter
  readonly #input: Input
  readonly #signals: Signals
  readonly #feed: Feed
  /** What has gone wrong besides failed lines, in the order that it happened. */
  readonly #faults = new Set<unknown>()

  constructor(flags: JobFlags, { transcoder, splitter, format, keyOf }: Reading, parts: Parts) {
    this.#flags = flags
    this.#parts = parts
    this.#splitter = splitter
    this.#input = new Input(splitter, transcoder)
    this.#signals = new Signals(() => {
      this.#input.stop()
      if (this.#stats.pending)
        say('stopping once the lines already read are sent; signal again to end the commands')
    })
    this.#feed = new Feed({
      format,
      keyOf,
      hasHeader: !!flags.header,
      keepGoing: !!flags.keepGoing,
      failures: parts.failures,
      ledger: parts.resume?.ledger,
      open: header => {
        if (header) {
          parts.failures.setHeader(header)
          parts.target.takeHeader?.(header)
        }
        return this.#open(header && !format.omitsHeader ? withHeader(format, header) : format, !!keyOf)
      },
    })
  }

  get #stats(): Stats {
    return this.#feed.dispatcher?.stats() ?? NOTHING_YET
  }

  async run(): Promise<number> {
    const began = performance.now()
    const ledger = this.#parts.resume?.ledger
    const endProgress = this.#flags.progress ? showProgress(() => this.#standing()) : undefined
    let stop: BatchError<Line> | undefined
    const note = (error: unknown): void => {
      if (error instanceof BatchError) stop = error
      this.#faults.add(error instanceof BatchError ? error.cause : error)
    }

    try {
      for await (const lines of this.#input) await this.#feed.take(lines)
      if (this.#input.ended) ledger?.end()
    } catch (error) {
      note(error)
    }
    await this.#feed.dispatcher?.flush('end').catch(note)
    await Promise.resolve()
      .then(() => ledger?.save())
      .catch(note)
    this.#signals.close()
    endProgress?.()
    const code = this.#conclude(stop)
    if (this.#flags.stats) say(summarize(this.#stats, (performance.now() - began) / 1000))
    return code
  }

  #open(format: Format, keyed: boolean): Dispatcher<Line> {
    const { bytes = Infinity, rate, dryRun } = this.#flags
    const { target, resume, failures, log } = this.#parts
    const { overhead = 0 } = format.limits
    if (overhead >= bytes)
      throw new Fatal(
        EXIT.io,
        `--bytes ${bytes} leaves no room for a line: the header or brackets take ${overhead}`,
      )
    const send: Handler<Line> = async (lines, context) => {
      await target.send(format.build(lines), lines, context)
      this.#splitter.release?.(lines)
    }
    const options = {
      ...toOptions(this.#flags),
      ...format.limits,
      key: keyed ? (line: Line) => line.key : undefined,
      rate: dryRun ? undefined : rate,
      signal: this.#signals.abort,
      onAttempt: log && logAttempts(log, format),
      onFailure: (failed: Failure<Line>[]) => this.#onFailure(failed),
    }
    return new Dispatcher(send, options, {
      patient: true,
      onStart: tracer(debuglog('batch')),
      onStop: () => this.#input.stop(),
      onSettled: (batch, failed) =>
        target.settle(batch.index, () => {
          const finished = !batch.items.length && failed.every(({ item }) => failures.isSaved(item))
          if (finished) resume?.ledger.release(batch)
        }),
    })
  }

  // Not core's `maxFailures`, which would keep the batch that passes the limit out of the `--failed` file.
  #onFailure(failed: Failure<Line>[]): void {
    const { keepGoing, maxFailures = Infinity } = this.#flags
    try {
      this.#parts.failures.take(failed)
    } catch (error) {
      this.#faults.add(error)
      throw error
    }
    if (!keepGoing) this.#feed.dispatcher?.stop(undefined)
    else if (this.#stats.failed > maxFailures) {
      this.#feed.dispatcher?.stop(
        new Fatal(EXIT.failed, `more lines failed than --max-failures ${maxFailures}`),
      )
    }
  }

  #standing(): Standing {
    const stats = this.#stats
    const { bytes, size, count } = this.#input
    if (!size) return { stats }
    const { lines = 0, bytes: skipped = 0 } = this.#parts.resume?.checkpoint.found ?? {}
    const through = this.#input.ended ? count - stats.pending : lines + stats.received - stats.pending
    const now = Math.min((bytes / size) * Math.min(through / (count || 1), 1), 1)
    return { stats, share: { now, before: skipped / size } }
  }

  /** Says what went wrong and which lines it cost, and picks the exit code. */
  #conclude(stop: BatchError<Line> | undefined): number {
    const faults = [...this.#faults].filter(fault => fault && fault !== this.#signals.abort.reason)
    for (const fault of faults) if (!(fault instanceof Fatal)) throw fault
    const [first] = faults as Fatal[]
    if (first && !first.message) return first.exitCode
    for (const message of new Set((faults as Fatal[]).map(fault => fault.message))) if (message) say(message)

    const { first: signal } = this.#signals
    const unsent = (stop?.unsent ?? []).concat(this.#feed.left)
    if (stop?.failed.length) say(`failed: ${nameLines(stop.failed)}`)
    if (unsent.length) say(`read but not sent: ${nameLines(unsent)}`)
    if (!this.#input.ended && (this.#stats.received || !this.#parts.resume)) {
      say(`any input after line ${this.#input.count} was not sent`)
    }
    if (signal) return exitForSignal(signal)
    return first?.exitCode ?? (this.#stats.failed ? EXIT.failed : EXIT.ok)
  }
}
